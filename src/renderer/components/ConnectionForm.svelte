<script lang="ts" module>
  const BAUD_RATES = [9600, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800, 921_600];

  /** Held for as long as the page is open, and never stored. */
  let password = $state('');
</script>

<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import { Task } from '../task.svelte';
  import Failure from './Failure.svelte';

  const form = $state({
    path: '',
    baud: 115_200,
    host: '',
    port: 2101,
    tls: false,
    mount: '',
    user: '',
    ...app.preferences?.connection,
  });
  let ports = $state.raw<ApiResult<'listPorts'>>([]);
  let mountpoints = $state.raw<ApiResult<'listMountpoints'>>();
  const [portSearch, mountSearch, connecting] = [new Task(), new Task(), new Task()];

  const caster = $derived({ host: form.host, port: form.port, tls: form.tls, user: form.user, password });

  async function findPorts(): Promise<void> {
    ports = await api.listPorts();
    // Built-in ports have no description, and seldom a receiver.
    const described = ports.filter(({ description }) => description);
    if (form.path === '' && described.length === 1) form.path = described[0].path;
  }

  async function findMountpoints(): Promise<void> {
    mountpoints = undefined;
    mountpoints = await api.listMountpoints(caster);
  }

  function connect(event: SubmitEvent): void {
    event.preventDefault();
    void connecting.run(async () => {
      await api.connect({ receiver: { path: form.path, baud: form.baud }, caster, mount: form.mount });
      await app.loadPreferences();
    });
  }

  void portSearch.run(findPorts);
</script>

<form onsubmit={connect} novalidate>
  <section class="stack">
    <h2>Receiver</h2>
    <div class="row">
      <label>Serial port <input bind:value={form.path} spellcheck="false" placeholder="COM3 or /dev/ttyACM0" /></label>
      <button type="button" disabled={portSearch.busy} onclick={() => portSearch.run(findPorts)}>Find ports</button>
    </div>
    {#if ports.length > 0}
      <select
        size="4"
        aria-label="Ports found"
        value={form.path}
        onchange={({ currentTarget }) => (form.path = currentTarget.value)}
      >
        {#each ports as { path, description } (path)}<option value={path}>{path} {description ?? ''}</option>{/each}
      </select>
    {:else if !portSearch.busy}
      <p class="quiet">
        {portSearch.error ?? 'No port was found. Plug the receiver in and look again, or type its port.'}
      </p>
    {/if}
    <label class="baud">
      Baud rate
      <select bind:value={form.baud}>
        {#each BAUD_RATES as baud (baud)}<option value={baud}>{baud}</option>{/each}
      </select>
    </label>
  </section>

  <section class="stack">
    <h2>Corrections</h2>
    <div class="row">
      <label>Caster address <input bind:value={form.host} spellcheck="false" placeholder="caster.example.org" /></label>
      <label class="port">Caster port <input type="number" bind:value={form.port} /></label>
      <label class="choice"><input type="checkbox" bind:checked={form.tls} /> TLS</label>
    </div>
    <div class="row">
      <label>User <input bind:value={form.user} spellcheck="false" autocomplete="off" /></label>
      <label>Password <input type="password" bind:value={password} autocomplete="off" /></label>
    </div>
    <div class="row">
      <label>Mountpoint <input bind:value={form.mount} spellcheck="false" /></label>
      <button type="button" disabled={mountSearch.busy} onclick={() => mountSearch.run(findMountpoints)}>
        {mountSearch.busy ? 'Asking…' : 'List mountpoints'}
      </button>
    </div>
    <Failure error={mountSearch.error} />
    {#if mountpoints?.length}
      <select
        size="4"
        aria-label="Offered by the caster"
        value={form.mount}
        onchange={({ currentTarget }) => (form.mount = currentTarget.value)}
      >
        {#each mountpoints as { mount, identifier, format }, index (index)}
          <option value={mount}>{[mount, identifier, format].filter(Boolean).join(' · ')}</option>
        {/each}
      </select>
    {:else if mountpoints}
      <p class="quiet">The caster lists no mountpoints. If you were given one, type it.</p>
    {/if}
  </section>

  <footer class="row">
    <button class="primary" disabled={connecting.busy}>Start the session</button>
    <Failure error={connecting.error} />
  </footer>
</form>

<style>
  form {
    display: grid;
    grid-template-columns: minmax(0, 4fr) minmax(0, 5fr);
    gap: 0.7rem 2rem;
  }

  footer {
    grid-column: 1 / -1;
  }

  .port,
  .baud {
    flex: none;
    width: 7rem;
  }
</style>
