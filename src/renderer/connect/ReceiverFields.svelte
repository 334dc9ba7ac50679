<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';
  import { type Draft, portOf } from './draft';
  import PortFields from './PortFields.svelte';

  let { draft = $bindable() }: { draft: Draft } = $props();
  const checking = new Task();
  const receiver = $derived(portOf(draft.receiverKind, draft.receiver));
  let checked = $state.raw<{ receiver: typeof receiver; found?: ApiResult<'checkReceiver'> }>();

  async function check(): Promise<void> {
    const asked = receiver;
    checked = { receiver: asked };
    checked = { receiver: asked, found: await api.checkReceiver(asked) };
  }
</script>

<section class="panel stack">
  <div class="row spread">
    <h2>Receiver</h2>
    <select aria-label="The receiver is on" bind:value={draft.receiverKind}>
      <option value="serial">USB, serial or Bluetooth</option>
      <option value="tcp">Network (TCP)</option>
    </select>
  </div>
  <PortFields kind={draft.receiverKind} bind:draft={draft.receiver} />
  <div>
    <label class="choice"><input type="checkbox" bind:checked={draft.enableRaw} /> Switch on its raw messages</label>
    <p class="quiet">For u-blox and Septentrio. Nothing is saved in the receiver.</p>
  </div>
  <button type="button" disabled={checking.busy} onclick={() => checking.run(check)}>
    {checking.busy ? 'Listening…' : 'Check the receiver'}
  </button>
  {#if checked && JSON.stringify(checked.receiver) === JSON.stringify(receiver)}
    <Failure error={checking.error} />
    {#if checked.found}
      {@const { text, hasBinary, place } = checked.found}
      <p class="message {hasBinary ? 'good' : 'caution'}" role="status">
        {text}
        {#if place}It is at {place}.{/if}
        {#if !hasBinary && !draft.enableRaw}That is not enough: tick “Switch on its raw messages”.{/if}
      </p>
    {/if}
  {/if}
</section>
