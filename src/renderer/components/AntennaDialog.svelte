<script lang="ts">
  import type { AntennaChoice } from '../../app/api/antennas';
  import { api } from '../api';
  import { count } from '../format';
  import { Task } from '../task.svelte';
  import Dialog from './Dialog.svelte';
  import Failure from './Failure.svelte';
  import NumberField from './NumberField.svelte';

  const { onchoose, onclose }: { onchoose: (choice: AntennaChoice) => Promise<void>; onclose: () => void } = $props();

  /** An ANTEX file can hold tens of megabytes. In pieces, it never holds up a running session for long. */
  const PIECE_BYTES = 1 << 17;

  let kind = $state<AntennaChoice['kind']>('antex');
  let types = $state.raw<string[]>([]);
  let search = $state('');
  let type = $state('');
  let firstMm = $state<number>();
  let secondMm = $state<number>();
  let twoBands = $state(false);
  const task = new Task();

  const words = $derived(search.toUpperCase().split(/\s+/));
  const matches = $derived(types.filter((name) => words.every((word) => name.toUpperCase().includes(word))));

  void task.run(async () => (types = await api.listAntennaTypes()));

  async function readFile(file: File): Promise<void> {
    types = [];
    let start = 0;
    do {
      const bytes = new Uint8Array(await file.slice(start, start + PIECE_BYTES).arrayBuffer());
      const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
      await api.readAntennaFile({
        name: file.name,
        base64,
        first: start === 0,
        last: start + PIECE_BYTES >= file.size,
      });
      start += PIECE_BYTES;
    } while (start < file.size);
    types = await api.listAntennaTypes();
  }

  function choice(): AntennaChoice {
    if (kind === 'none') return { kind };
    if (kind === 'antex') {
      if (!matches.includes(type)) throw new Error('Open an ANTEX file, then choose a type from its list.');
      return { kind, type };
    }
    const secondBandMm = twoBands ? secondMm : firstMm;
    if (firstMm === undefined || secondBandMm === undefined) {
      throw new Error('Type each offset in millimetres, from -500 to 500, with at most one decimal.');
    }
    return { kind, firstBandUpM: firstMm / 1000, secondBandUpM: secondBandMm / 1000 };
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void task.run(() => onchoose(choice()).then(onclose));
  }
</script>

<Dialog title="Antenna" {onclose}>
  <form class="stack" onsubmit={submit}>
    <div class="row spread">
      <label class="choice">
        <input type="radio" name="kind" value="antex" bind:group={kind} /> From an ANTEX file
      </label>
      <label class="choice"><input type="radio" name="kind" value="typed" bind:group={kind} /> Typed offsets</label>
      <label class="choice"><input type="radio" name="kind" value="none" bind:group={kind} /> None</label>
    </div>
    {#if kind === 'antex'}
      <label>
        ANTEX file, plain or gzipped
        <input
          type="file"
          disabled={task.busy}
          onchange={({ currentTarget: { files } }) => files?.[0] && task.run(() => readFile(files[0]))}
        />
      </label>
      {#if task.busy}<p>Reading…</p>{/if}
      {#if types.length > 0}
        <label>Search {count(types.length, 'type')} <input type="search" bind:value={search} /></label>
        <select size="7" aria-label="Antenna type and radome" bind:value={type}>
          {#each matches as name (name)}<option value={name}>{name}</option>{/each}
        </select>
      {/if}
    {:else if kind === 'typed'}
      <p>From the antenna reference point up to the phase centre, as on the antenna's label or data sheet.</p>
      <div class="row">
        <NumberField label="L1 offset (mm)" bind:value={firstMm} min={-500} max={500} decimals={1} />
        {#if twoBands}<NumberField
            label="L2 offset (mm)"
            bind:value={secondMm}
            min={-500}
            max={500}
            decimals={1}
          />{/if}
      </div>
      <label class="choice"><input type="checkbox" bind:checked={twoBands} /> L2 has an offset of its own</label>
    {:else}
      <p>Heights will be too high by the antenna's offset, commonly 3 to 15 cm. Each point can be corrected later.</p>
    {/if}
    <Failure error={task.error} />
    <div class="row">
      <button class="primary" disabled={task.busy}>Use this</button>
      <button type="button" onclick={onclose}>Cancel</button>
    </div>
  </form>
</Dialog>

<style>
  input[type='file'] {
    padding: 0.3rem;
  }

  input::file-selector-button {
    font: inherit;
  }
</style>
