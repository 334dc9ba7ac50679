<script lang="ts" module>
  import type { Label } from '../../survey/point';

  /** What is typed for the next point stays while another screen is open. */
  const label = $state<{ -readonly [Key in keyof Label]: string }>({ name: '', code: '', note: '' });
  let suggestedFor: { job: string; pointId?: string } | undefined;
</script>

<script lang="ts">
  import { api } from '../api';
  import { app } from '../app.svelte';
  import { isFreeKey } from '../keys';
  import { POLE_ADVICE, POLE_FIELD, USUAL_POLE_M } from '../pole';
  import { Task } from '../task.svelte';
  import AntennaSetting from './AntennaSetting.svelte';
  import Dialog from './Dialog.svelte';
  import Failure from './Failure.svelte';
  import LabelFields from './LabelFields.svelte';
  import MeasuringState from './MeasuringState.svelte';
  import NumberField from './NumberField.svelte';

  const { job }: { job: string } = $props();
  let poleHeightM = $state(app.preferences?.poleHeightM);
  let epochs = $state(app.preferences?.epochs);
  /** Set while the user is asked what to do about a name in use. */
  let freeName = $state<string>();
  const task = new Task();

  const measuring = $derived(app.live?.measuring);
  const pending = $derived(measuring !== undefined && measuring.state !== 'saved' && measuring.state !== 'failed');

  $effect(() => {
    const pointId = app.savedPointId;
    if (suggestedFor?.job === job && (pointId === undefined || pointId === suggestedFor.pointId)) return;
    suggestedFor = { job, pointId };
    void task.run(async () => Object.assign(label, await api.suggestLabel({ job }), { note: '' }));
  });

  function remember(changes: { poleHeightM?: number; epochs?: number }): void {
    if (Object.values(changes).every(Number.isFinite)) void app.task.run(() => app.setPreferences(changes));
  }

  function measure(replace = false): void {
    freeName = undefined;
    if (pending || task.busy) return;
    void task.run(async () => {
      if (poleHeightM === undefined) throw new Error(POLE_ADVICE);
      if (epochs === undefined) throw new Error('Type the number of epochs, from 1 to 3600.');
      if (!app.headline.canMeasure) throw new Error('Nothing was measured, because the position was not fixed.');
      const start = await api.measure({ ...label, poleHeightM, epochs, replace });
      if (!start.started) freeName = start.freeName;
    });
  }

  function rename(name: string): void {
    label.name = name;
    measure();
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && isFreeKey(event, 'button:not([aria-current=true])')) {
      // Otherwise this same press would answer the question about a name in use.
      event.preventDefault();
      measure();
    } else if (event.key === 'Escape' && pending && measuring?.state !== 'unsaved' && isFreeKey(event, 'dialog')) {
      void task.run(() => api.cancelMeasurement());
    }
  }
</script>

<svelte:window {onkeydown} />

<section class="panel stack" aria-label="Measure a point">
  <div class="row spread">
    <h2>Measure a point</h2>
    <span class="quiet">Job: {job}</span>
  </div>
  <LabelFields bind:name={label.name} bind:code={label.code} bind:note={label.note} readonly={pending} />
  <div class="row">
    <NumberField
      {...POLE_FIELD}
      readonly={pending}
      bind:value={() => poleHeightM, (value) => remember({ poleHeightM: (poleHeightM = value) })}
    />
    <NumberField
      label="Epochs to average"
      min={1}
      max={3600}
      decimals={0}
      readonly={pending}
      bind:value={() => epochs, (value) => remember({ epochs: (epochs = value) })}
    />
  </div>
  {#if poleHeightM === undefined}
    <p class="message bad">{POLE_ADVICE}</p>
  {:else if poleHeightM === 0}
    <p class="message caution small">With no pole, the antenna is on the mark.</p>
  {:else if poleHeightM > USUAL_POLE_M}
    <p class="message caution small">That is a very tall pole. Is it in metres?</p>
  {:else}
    <p class="quiet">From the mark to the antenna reference point.</p>
  {/if}
  <AntennaSetting antenna={app.preferences?.antenna} disabled={pending} onchoose={app.setAntenna} />
  {#if !pending}
    <button class="primary measure" disabled={!app.headline.canMeasure} onclick={() => measure()}>
      {app.headline.canMeasure ? 'Measure (Enter)' : 'Measuring needs FIXED'}
    </button>
  {/if}
  {#if task.error && task.error !== POLE_ADVICE}
    <Failure error={task.error} />
  {/if}
  {#if measuring && (pending || !task.error)}
    <MeasuringState {measuring} {task} />
  {/if}
</section>

{#if freeName !== undefined}
  {@const name = freeName}
  <Dialog title="{label.name} is already in this job" onclose={() => (freeName = undefined)}>
    <p>If you replace it, the earlier point is no longer exported, but stays with its session.</p>
    <div class="choices row">
      <button class="primary" onclick={() => rename(name)}>Measure as {name}</button>
      <button onclick={() => measure(true)}>Replace {label.name}</button>
      <button onclick={() => (freeName = undefined)}>Cancel</button>
    </div>
  </Dialog>
{/if}

<style>
  section {
    gap: 0.5rem;
  }

  .measure {
    min-height: 3.6rem;
    font-size: 1.3rem;
  }

  .small {
    font-size: 0.92rem;
  }

  .choices {
    flex-wrap: wrap;
  }
</style>
