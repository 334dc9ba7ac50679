<script lang="ts">
  import type { AntennaChoice } from '../../app/api/antennas';
  import type { PointView } from '../../app/api/points';
  import type { PointEdit } from '../../store/points';
  import { api } from '../api';
  import { count, dateAndTime, metres } from '../format';
  import { POLE_ADVICE, POLE_FIELD } from '../pole';
  import { Task } from '../task.svelte';
  import AntennaSetting from './AntennaSetting.svelte';
  import Dialog from './Dialog.svelte';
  import Failure from './Failure.svelte';
  import LabelFields from './LabelFields.svelte';
  import NumberField from './NumberField.svelte';

  const { point, onsaved, onclose }: { point: PointView; onsaved: () => unknown; onclose: () => void } = $props();
  // svelte-ignore state_referenced_locally (the dialog edits a copy)
  const draft = $state({ ...point, poleHeightM: point.poleHeightM as number | undefined });
  let choice: AntennaChoice | undefined;
  let edits = $state.raw<PointEdit[]>([]);
  const task = new Task();

  void task.run(async () => (edits = await api.listPointEdits({ id: point.id })));

  async function chooseAntenna(chosen: AntennaChoice): Promise<void> {
    draft.antenna = await api.describeAntenna(chosen);
    choice = chosen;
  }

  async function save(): Promise<void> {
    const { name, code, note, poleHeightM } = draft;
    if (poleHeightM === undefined) throw new Error(POLE_ADVICE);
    await api.correctPoint({ id: point.id, name, code, note, poleHeightM, antenna: choice });
    onsaved();
    onclose();
  }

  function describe({ field, before, after }: PointEdit): string {
    if (field === 'replaced') return after ? 'replaced by a later point' : 'back in its job';
    const shown = (value: unknown): string => {
      if (typeof value === 'number') return metres(value);
      if (!value) return 'none';
      const antenna = field === 'antenna' ? (value as PointView['antenna']) : undefined;
      return antenna ? `${antenna.name} (${metres(antenna.offsetM.up)})` : `“${value}”`;
    };
    return `${field === 'poleHeightM' ? 'pole height' : field} from ${shown(before)} to ${shown(after)}`;
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void task.run(save);
  }
</script>

<Dialog title="Correct {point.name}" {onclose}>
  <p class="quiet">
    {count(point.measurement.epochs, `${point.measurement.status} epoch`)} from GPS time
    {point.timeGps.slice(0, 19).replace('T', ' ')}, with corrections from {point.measurement.corrections}
  </p>
  <form id="correction" class="stack" onsubmit={submit}>
    <LabelFields bind:name={draft.name} bind:code={draft.code} bind:note={draft.note} />
    <NumberField {...POLE_FIELD} bind:value={draft.poleHeightM} />
  </form>
  <AntennaSetting antenna={draft.antenna} onchoose={chooseAntenna} />
  {#each edits as edit, index (index)}<p class="quiet">{dateAndTime(edit.unixMs)}: {describe(edit)}</p>{/each}
  <Failure error={task.error} />
  <div class="row">
    <button class="primary" form="correction" disabled={task.busy}>Save</button>
    <button onclick={onclose}>Cancel</button>
  </div>
</Dialog>
