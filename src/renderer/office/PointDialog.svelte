<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import type { AntennaChoice } from '../../app/api/antennas';
  import type { JobView } from '../../app/api/jobs';
  import type { TableRow } from '../../app/job-rows';
  import type { Change } from '../../store/point-changes';
  import type { Antenna, Measurement } from '../../survey/point';
  import { api } from '../api';
  import AntennaSetting from '../components/AntennaSetting.svelte';
  import Dialog from '../components/Dialog.svelte';
  import Failure from '../components/Failure.svelte';
  import LabelFields from '../components/LabelFields.svelte';
  import { count, dateAndTime } from '../format';
  import { Task } from '../task.svelte';
  import { axesOf, precisionFigures, sdFigures, verdictWords } from './point-words';
  import PoleInput, { poleAdvice } from './PoleInput.svelte';
  import { sourceWords } from './session-words';

  interface Props {
    row: TableRow;
    job: JobView;
    onchanged: (change: Change | undefined) => void;
    onclose: () => void;
  }

  const { row, job, onchanged, onclose }: Props = $props();
  // svelte-ignore state_referenced_locally (the dialog edits a copy)
  const draft = $state({ ...row, poleHeightM: row.poleHeightM as number | undefined });
  let details = $state.raw<ApiResult<'describePoint'>>();
  let chosen = $state.raw<{ choice: AntennaChoice; antenna?: Antenna }>();
  const task = new Task();
  const alone = $derived({ job: job.name, ids: [row.id] });

  void task.run(async () => (details = await api.describePoint({ id: row.id })));

  async function chooseAntenna(choice: AntennaChoice): Promise<void> {
    chosen = { choice, antenna: await api.describeAntenna(choice) };
  }

  const act = (work: () => Promise<Change | undefined>): Promise<void> =>
    task.run(async () => {
      onchanged(await work());
      onclose();
    });

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const { id, name, code, note, poleHeightM } = draft;
    void act(async () => {
      if (poleHeightM === undefined) throw new Error(poleAdvice(job.unit));
      return api.correctPoint({ id, name, code, note, poleHeightM, antenna: chosen?.choice });
    });
  }

  const quality = ({ epochs, status, position, corrections }: Measurement): string =>
    `${count(epochs, `${status} epoch`)}, 1σ ${sdFigures(position.sdM, job.unit)} ${job.unit.small.symbol}, corrections: ${sourceWords(corrections)}`;
</script>

<Dialog title="Point {row.name}" {onclose} wide>
  <div class="halves">
    <div class="stack">
      <form id="correction" class="stack" onsubmit={submit}>
        <LabelFields bind:name={draft.name} bind:code={draft.code} bind:note={draft.note} />
        <PoleInput unit={job.unit} bind:heightM={draft.poleHeightM} />
      </form>
      {#if details}<AntennaSetting antenna={(chosen ?? details.point).antenna} onchoose={chooseAntenna} />{/if}
    </div>
    <div class="stack scrolls facts">
      <dl class="row spread">
        {#each axesOf(job) as { column, title, show } (column)}
          <div>
            <dt>{title}</dt>
            <dd><strong>{show(row[column])}</strong></dd>
          </div>
        {/each}
      </dl>
      {#each row.flags as { word, why }, index (index)}<p class="message bad"><strong>{word}.</strong> {why}</p>{/each}
      {#if details}
        {@const { point, edits, verdict } = details}
        {#if verdict}
          <p><strong>{row.remarks[0]}:</strong> {verdictWords(verdict, job)}</p>
        {/if}
        {#if point.reoccupations}
          <p>
            <strong>Mean of {point.reoccupations.length + 1}:</strong>
            1σ {precisionFigures(row.horizontalSdM, row.verticalSdM, job.unit)}
            {job.unit.small.symbol}, with {point.reoccupations.map(({ name }) => name).join(', ')}
          </p>
        {/if}
        {#if point.asMeasured}<p><strong>Reprocessed:</strong> {quality(point.measurement)}</p>{/if}
        <p>
          <strong>Measured {dateAndTime(row.measuredUnixMs)}:</strong>
          {quality(point.asMeasured ?? point.measurement)}
        </p>
        {#if edits.length > 0}
          <ol aria-label="History">
            {#each edits as edit, index (index)}<li>{dateAndTime(edit.unixMs)}: {edit.text}</li>{/each}
          </ol>
        {/if}
      {/if}
    </div>
  </div>
  <Failure error={task.error} />
  <div class="row">
    <button class="primary" form="correction" disabled={task.busy}>Save</button>
    <button onclick={onclose}>Cancel</button>
    <span class="gap"></span>
    {#if details?.point.purpose?.kind === 'reoccupation'}
      {@const combined = !details.point.purpose.combined}
      <button onclick={() => act(() => api.combineReoccupation({ id: row.id, combined }))}>
        {combined ? 'Combine' : 'Do not combine'}
      </button>
    {/if}
    {#if details?.point.asMeasured}
      <button onclick={() => act(() => api.returnToMeasured(alone))}>Return to as measured</button>
    {/if}
    {#if row.state === 'in-job'}
      <button onclick={() => act(() => api.deletePoints(alone))}>Delete</button>
    {:else}
      <button onclick={() => act(() => api.restorePoints(alone))}>Restore</button>
    {/if}
  </div>
</Dialog>

<style>
  .halves {
    display: grid;
    grid-template-columns: 5fr 6fr;
    gap: 1.4rem;
  }

  .halves > *,
  .gap {
    flex: 1;
    min-width: 0;
  }

  .facts {
    max-height: 60vh;
    font-size: 0.92rem;
  }

  ol {
    margin: 0;
    padding: 0.4rem 0 0;
    border-top: 1px solid var(--rule);
    color: var(--quiet);
    font-size: 0.88rem;
    list-style: none;
  }
</style>
