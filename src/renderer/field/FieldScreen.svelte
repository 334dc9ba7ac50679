<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { LiveView } from '../../app/live-view';
  import type { Target } from '../../survey/purpose';
  import { app } from '../app.svelte';
  import Empty from '../components/Empty.svelte';
  import MeasurePanel from './MeasurePanel.svelte';
  import StatusBanner from './StatusBanner.svelte';

  interface Props {
    kind: 'point' | 'check' | 'stake';
    target?: Target;
    children: Snippet<[LiveView]>;
  }

  const { kind, target, children }: Props = $props();
</script>

{#if app.live && app.job}
  <div class="with-side" class:replay={app.live.replay}>
    <div class="stack">
      <StatusBanner compact={kind !== 'point'} />
      {@render children(app.live)}
    </div>
    {#if !app.live.replay}{#key app.job.name}<MeasurePanel job={app.job.name} {kind} {target} />{/key}{/if}
  </div>
{:else}
  <Empty
    title="No position yet"
    advice="Connect a receiver and a caster, or try the demo."
    action="Go to Connect"
    screen="connect"
  />
{/if}

<style>
  .stack {
    gap: 0.5rem;
  }
  .replay {
    grid-template-columns: minmax(0, 1fr);
  }
</style>
