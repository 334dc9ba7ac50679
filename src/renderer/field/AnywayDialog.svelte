<script lang="ts">
  import { app } from '../app.svelte';
  import Dialog from '../components/Dialog.svelte';
  import { length } from './lengths';

  const { name, onagree, onclose }: { name: string; onagree: () => void; onclose: () => void } = $props();
  const { word } = $derived(app.headline);
  const epoch = $derived(app.live?.epoch);
  const mark = $derived(word === 'FIXED' ? 'out of tolerance' : word);
</script>

<Dialog title={app.headline.canMeasure ? 'The position is now good' : `Store ${name} as ${mark}?`} {onclose}>
  {#if app.headline.canMeasure}
    <p>Go back and measure as usual.</p>
  {:else}
    <p class="message caution">
      Its precision is <strong>{length(epoch?.horizontalSdM)}</strong> horizontally and
      <strong>{length(epoch?.verticalSdM)}</strong> vertically, and it can be wrong by several times that.
    </p>
    <p>
      The point stays marked. The raw data is stored with it, so the office can reprocess it with corrections obtained
      later. For that, keep the receiver running under open sky before and after, and average more epochs.
    </p>
  {/if}
  <div class="row">
    <button class="primary" onclick={onclose}>Go back</button>
    {#if app.headline.hasPosition && !app.headline.canMeasure}
      <button aria-keyshortcuts="Y" onclick={onagree}><kbd aria-hidden="true">Y</kbd> Store it as {mark}</button>
    {/if}
  </div>
</Dialog>
