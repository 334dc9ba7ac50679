<script lang="ts" module>
  /** What is being staked stays while another screen is open. Station and offset are in the job's unit. */
  const choice = $state<{
    kind: 'point' | 'line';
    id?: string;
    fromId?: string;
    toId?: string;
    offset?: number;
    station?: number;
  }>({ kind: 'point', offset: 0 });
</script>

<script lang="ts">
  import type { TargetChoice } from '../../app/api/field';
  import type { NamedPlace } from '../../app/field/job-places';
  import { app } from '../app.svelte';
  import Failure from '../components/Failure.svelte';
  import NumberField from '../components/NumberField.svelte';
  import { Aiming } from '../field/aiming.svelte';
  import Directions from '../field/Directions.svelte';
  import FieldScreen from '../field/FieldScreen.svelte';
  import { length, unit } from '../field/lengths';
  import { places } from '../field/places.svelte';
  import PlanView from '../field/PlanView.svelte';
  import PointPicker from '../field/PointPicker.svelte';

  const LENGTH = { min: -1e6, max: 1e6, decimals: 3 };

  let stationIsBad = $state(false);
  const readonly = $derived(app.isMeasuring);
  const among = $derived(places.all.filter(({ kind }) => ['control', 'design', 'measured'].includes(kind)));
  const stakedIds = $derived(
    new Set(places.measured.filter(({ kind }) => kind === 'stake').map(({ targetId }) => targetId)),
  );
  const design = $derived(places.known.filter(({ kind }) => kind === 'design'));
  const toStake = $derived(design.filter(({ id }) => !stakedIds.has(id)));
  const ends = $derived(
    (choice.kind === 'point' ? [choice.id] : [choice.fromId, choice.toId]).map((id) => places.get(id)),
  );

  function target(): TargetChoice | undefined {
    const [from, to] = ends;
    if (choice.kind === 'point') return from && { kind: 'point', id: from.id };
    if (!from || !to || choice.offset === undefined || stationIsBad) return undefined;
    const stationM = choice.station === undefined ? undefined : choice.station * unit().metres;
    return { kind: 'line', fromId: from.id, toId: to.id, offsetM: choice.offset * unit().metres, stationM };
  }

  const aiming = new Aiming('stake', target);
  const guidance = $derived(app.headline.hasPosition ? aiming.way?.guidance : undefined);
  const toleranceM = $derived(app.job?.settings.tolerances.checkHorizontalM ?? 0);

  /** The next design point in the order of the import that has no stake yet. */
  function next(): void {
    const after = design.slice(design.findIndex(({ id }) => id === choice.id) + 1);
    choice.id = (after.find(({ id }) => !stakedIds.has(id)) ?? toStake[0]).id;
  }

  /** Enter ends the typing of a station or an offset. Only a second Enter stores the stake. */
  function leaveField(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || event.defaultPrevented || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    event.target.blur();
  }

  function pick({ id }: NamedPlace): void {
    if (readonly) return;
    if (choice.kind === 'point') choice.id = id;
    else if (choice.fromId && !choice.toId) choice.toId = id;
    else [choice.fromId, choice.toId] = [id, undefined];
  }
</script>

<FieldScreen kind="stake" target={aiming.way && aiming.errand?.target}>
  <div class="panel row" role="toolbar" tabindex="-1" aria-label="Target" onkeydown={leaveField}>
    <div class="tabs">
      {#each [['point', 'Point', 'P'], ['line', 'Line', 'L']] as const as [kind, title, key] (kind)}
        <button
          aria-pressed={choice.kind === kind}
          aria-keyshortcuts={key}
          disabled={readonly}
          onclick={() => (choice.kind = kind)}
        >
          <kbd aria-hidden="true">{key}</kbd>
          {title}
        </button>
      {/each}
    </div>
    {#if choice.kind === 'point'}
      <PointPicker label="Point to stake" shortcut="T" {among} {readonly} bind:id={choice.id} />
      <button aria-keyshortcuts="X" disabled={readonly || toStake.length === 0} onclick={next}>
        <kbd aria-hidden="true">X</kbd> Next
      </button>
      <p class="progress quiet">
        {design.length - toStake.length} of {design.length} design points staked
        {#if choice.id && stakedIds.has(choice.id)}<br /><strong>This one is staked.</strong>{/if}
      </p>
    {:else}
      <PointPicker label="From" shortcut="T" {among} {readonly} bind:id={choice.fromId} />
      <PointPicker label="To" {among} {readonly} bind:id={choice.toId} />
      <NumberField
        label="Station ({unit().symbol})"
        placeholder="any"
        shortcut="I"
        {...LENGTH}
        {readonly}
        bind:value={choice.station}
        bind:invalid={stationIsBad}
      />
      <NumberField label="Offset (+ right)" shortcut="O" {...LENGTH} {readonly} bind:value={choice.offset} />
    {/if}
  </div>
  <div class="lower">
    <section class="panel stack scrolls" aria-label="Directions">
      <Failure error={aiming.fault} />
      {#if aiming.way && guidance}
        <Directions aim={aiming.way.aim} {guidance} />
        {#if aiming.way.lineLengthM}<p class="quiet">Line length {length(aiming.way.lineLengthM)}</p>{/if}
      {:else if aiming.way}
        <p>Directions need a present position.</p>
      {:else if places.loaded && among.length === 0}
        <p>The job has no points to stake out. Import design points on the Job screen.</p>
      {:else if choice.kind === 'point'}
        <p>Choose the point: press T and type its name, press X for the next design point, or click it on the plan.</p>
      {:else}
        <p>Choose the two ends of the line, and type the offset. Leave the station empty to go to the nearest place.</p>
      {/if}
    </section>
    <PlanView
      follows={aiming.way !== undefined}
      chosen={ends.filter((end) => end !== undefined)}
      joined
      goal={guidance && { place: guidance.intended, toleranceM }}
      onpick={pick}
    />
  </div>
</FieldScreen>

<style>
  .panel {
    padding-block: 0.5rem;
  }

  .progress {
    flex: 1;
    align-self: center;
  }

  .lower {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / 22rem minmax(0, 1fr);
    gap: 0.5rem;
    min-height: 0;
  }

  .stack {
    gap: 0.3rem;
  }
</style>
