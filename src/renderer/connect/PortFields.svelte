<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import { api } from '../api';
  import { Task } from '../task.svelte';
  import type { PortDraft } from './draft';

  interface Props {
    kind: 'serial' | 'tcp';
    draft: PortDraft;
    /** Begins each label, where this is not the receiver. */
    owner?: string;
  }

  const BAUD_RATES = [4800, 9600, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800, 921_600];
  let { kind, draft = $bindable(), owner }: Props = $props();
  let ports = $state.raw<ApiResult<'listPorts'>>([]);
  const search = new Task();

  async function findPorts(): Promise<void> {
    ports = await api.listPorts();
    // Built-in ports have no description, and seldom a receiver.
    const described = ports.filter(({ description }) => description);
    if (!owner && draft.path === '' && described.length === 1) draft.path = described[0].path;
  }

  void search.run(findPorts);
</script>

{#if kind === 'serial'}
  <div class="row">
    <label>
      {owner ? `${owner} port` : 'Serial port'}
      <input bind:value={draft.path} spellcheck="false" placeholder="COM3 or /dev/ttyACM0" />
    </label>
    <label class="short">
      {owner ? `${owner} baud rate` : 'Baud rate'}
      <select bind:value={draft.baud}>
        <option value="auto">Find it</option>
        {#each BAUD_RATES as baud (baud)}<option value={baud}>{baud}</option>{/each}
      </select>
    </label>
  </div>
  <div class="row spread">
    {#if ports.length > 0}
      <select
        size="3"
        aria-label="Ports found"
        value={draft.path}
        onchange={({ currentTarget }) => (draft.path = currentTarget.value)}
      >
        {#each ports as { path, description } (path)}
          <option value={path}>{description ? `${path} · ${description}` : path}</option>
        {/each}
      </select>
    {:else}
      <p class="quiet">
        {search.busy ? 'Looking for ports…' : (search.error ?? 'No port was found. Plug in, and look again.')}
      </p>
    {/if}
    <button type="button" disabled={search.busy} onclick={() => search.run(findPorts)}>Find ports</button>
  </div>
{:else}
  <div class="row">
    <label>
      {owner ?? 'Receiver'} address
      <input bind:value={draft.host} spellcheck="false" placeholder="192.168.3.1" />
    </label>
    <label class="short">{owner ?? 'Receiver'} port <input type="number" bind:value={draft.port} /></label>
  </div>
{/if}

<style>
  .short {
    flex: none;
    width: 7.6rem;
  }

  select[size] {
    flex: 1;
    min-width: 0;
    padding: 0 0.3rem;
    font-size: 0.88rem;
  }
</style>
