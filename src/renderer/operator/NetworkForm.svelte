<script lang="ts">
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import NumberField from '../components/NumberField.svelte';
  import { Task } from '../task.svelte';
  import { withUploaded } from '../transfer';

  const { onstarted }: { onstarted: () => Promise<void> } = $props();

  const FILES = [
    { role: 'stations', label: 'Stations file (CSV)' },
    { role: 'observations', label: 'Observation files', multiple: true },
    { role: 'nav', label: 'Navigation files', multiple: true },
    { role: 'antex', label: 'Antenna calibrations (ANTEX)' },
    { role: 'sp3', label: 'Precise orbits (SP3)' },
    { role: 'blq', label: 'Ocean loading (BLQ)' },
  ] as const;
  type Role = (typeof FILES)[number]['role'];

  const task = new Task();
  const chosen = $state<Partial<Record<Role, FileList>>>({});
  let port = $state<number | undefined>(2101);
  let mount = $state('TRIGPOINT');
  let speed = $state<number | 'max'>('max');
  let date = $state('');
  let isOpen = $state(false);

  async function start(): Promise<void> {
    const files = FILES.flatMap(({ role }) => Array.from(chosen[role] ?? [], (file) => ({ role, file })));
    if (!chosen.stations?.length) throw new Error('Choose the stations file.');
    if (port === undefined) throw new Error('The port has to be a whole number up to 65535.');
    const serving = { port, mount, isOpen, speed, date: date || undefined };
    await withUploaded(
      files.map(({ file }) => file),
      (ids) => {
        const of = (role: Role): string[] => ids.filter((_, index) => files[index].role === role);
        const single = { stations: of('stations')[0], antex: of('antex')[0], sp3: of('sp3')[0], blq: of('blq')[0] };
        return api.startNetwork({ ...serving, ...single, observations: of('observations'), nav: of('nav') });
      },
    );
    await onstarted();
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void task.run(start);
  }
</script>

<form class="panel stack" onsubmit={submit}>
  <h1>Run a correction network</h1>
  <p>
    The stations file has the columns <code>name,x_m,y_m,z_m</code>. For live stations, add a column
    <code>source</code>. For recordings, choose their observation files. The other files are optional.
  </p>
  <div class="fields">
    {#each FILES as file (file.role)}
      <label>{file.label}<input type="file" multiple={'multiple' in file} bind:files={chosen[file.role]} /></label>
    {/each}
    <label>
      Speed of recordings
      <select bind:value={speed} disabled={!chosen.observations?.length}>
        <option value="max">As fast as possible</option>
        <option value={60}>60 times real time</option>
        <option value={10}>10 times real time</option>
        <option value={1}>Real time</option>
      </select>
    </label>
    <label>Date, for RTCM that is not today's<input type="date" bind:value={date} /></label>
    <label>Mountpoint<input bind:value={mount} autocomplete="off" /></label>
    <NumberField label="Port" bind:value={port} min={0} max={65535} decimals={0} />
  </div>
  <label class="choice">
    <input type="checkbox" bind:checked={isOpen} />Let other computers connect, without a login
  </label>
  <Failure error={task.error} />
  <button class="primary" disabled={task.busy}>{task.busy ? 'Starting…' : 'Start the network'}</button>
</form>

<style>
  form {
    width: 100%;
    max-width: 52rem;
    margin-inline: auto;
  }

  .fields {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 0.6rem 1rem;
  }

  input[type='file'] {
    padding-block: 0.3rem;
  }

  button {
    align-self: start;
  }
</style>
