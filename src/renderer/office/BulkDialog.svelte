<script lang="ts">
  import type { AntennaChoice } from '../../app/api/antennas';
  import type { JobView } from '../../app/api/jobs';
  import type { PointChoice } from '../../app/api/point-table';
  import type { Change } from '../../store/point-changes';
  import type { Antenna } from '../../survey/point';
  import { api } from '../api';
  import AntennaDialog from '../components/AntennaDialog.svelte';
  import Dialog from '../components/Dialog.svelte';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';
  import { count } from '../format';
  import PoleInput, { poleAdvice } from './PoleInput.svelte';

  interface Props {
    job: JobView;
    points: PointChoice;
    size: number;
    onchanged: (change: Change | undefined) => void;
    onclose: () => void;
  }

  const { job, points, size, onchanged, onclose }: Props = $props();
  const sets = $state({ poleHeightM: false, code: false, note: false });
  const texts = $state({ code: '', note: '' });
  let poleHeightM = $state<number>();
  let chosen = $state.raw<{ choice: AntennaChoice; antenna?: Antenna }>();
  let choosing = $state(false);
  const task = new Task();

  const TEXTS = [
    ['code', 'Code'],
    ['note', 'Note'],
  ] as const;

  async function chooseAntenna(choice: AntennaChoice): Promise<void> {
    chosen = { choice, antenna: await api.describeAntenna(choice) };
  }

  async function save(): Promise<void> {
    if (sets.poleHeightM && poleHeightM === undefined) throw new Error(poleAdvice(job.unit));
    const fields = {
      ...(sets.poleHeightM && poleHeightM !== undefined && { poleHeightM }),
      ...(sets.code && { code: texts.code }),
      ...(sets.note && { note: texts.note }),
      ...(chosen && { antenna: chosen.choice }),
    };
    if (Object.keys(fields).length === 0) throw new Error('Type a value, or choose an antenna.');
    const change = await api.editPoints({ points, ...fields });
    if (!change) throw new Error('The points have those values already.');
    onchanged(change);
    onclose();
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void task.run(save);
  }
</script>

<Dialog title="Edit {count(size, 'point')}" {onclose}>
  <p class="quiet">Only what is ticked changes, and it can be undone.</p>
  <form id="bulk" class="stack" onsubmit={submit}>
    <div class="row">
      <label class="choice"><input type="checkbox" aria-label="Set the pole" bind:checked={sets.poleHeightM} /></label>
      <div class="field" oninput={() => (sets.poleHeightM = true)}>
        <PoleInput unit={job.unit} bind:heightM={poleHeightM} />
      </div>
    </div>
    {#each TEXTS as [field, title] (field)}
      <div class="row">
        <label class="choice"><input type="checkbox" aria-label="Set the {field}" bind:checked={sets[field]} /></label>
        <label>
          {title} <input autocomplete="off" bind:value={texts[field]} oninput={() => (sets[field] = true)} />
        </label>
      </div>
    {/each}
  </form>
  <div class="row spread">
    <p>Antenna: <strong>{chosen ? (chosen.antenna?.name ?? 'none') : 'as each point has it'}</strong></p>
    <button onclick={() => (choosing = true)}>Antenna…</button>
  </div>
  <Failure error={task.error} />
  <div class="row">
    <button class="primary" form="bulk" disabled={task.busy}>{task.busy ? 'Saving…' : 'Save'}</button>
    <button onclick={onclose}>Cancel</button>
  </div>
</Dialog>
{#if choosing}<AntennaDialog onchoose={chooseAntenna} onclose={() => (choosing = false)} />{/if}

<style>
  .field {
    flex: 1;
  }
</style>
