<script lang="ts">
  import { untrack } from 'svelte';
  import type { Fit } from '../../survey/calibration-fit';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import Empty from '../components/Empty.svelte';
  import Failure from '../components/Failure.svelte';
  import { choicesOf, obviousPairs, pairOf, type Choices } from '../field/calibration-choices';
  import CalibrationPairs from '../field/CalibrationPairs.svelte';
  import CalibrationResult from '../field/CalibrationResult.svelte';
  import { places } from '../field/places.svelte';
  import PointPicker from '../field/PointPicker.svelte';
  import { Task } from '../task.svelte';

  const job = $derived(app.job?.name ?? '');
  const inUse = $derived(app.job?.settings.calibration);
  const control = $derived(places.known.filter(({ kind }) => kind === 'control'));
  const fixed = $derived(places.measured.filter(({ status, kind }) => status === 'fixed' && kind !== 'reoccupation'));

  const choices = $state<Choices>(
    untrack(() => (inUse ? choicesOf(inUse) : { pairs: [], scale: 'fitted', tilt: false })),
  );
  let controlId = $state<string>();
  let pointId = $state<string>();
  /** With the choices that it answers, so that it is never shown beside others. */
  let answer = $state.raw<{ asked: string; fit?: Fit; error?: string }>();
  const task = new Task();

  const asked = $derived(JSON.stringify(choices));
  const { fit, error } = $derived(answer?.asked === asked ? answer : { fit: undefined, error: undefined });
  const isApplied = $derived(JSON.stringify(fit?.calibration) === JSON.stringify(inUse));
  const unpaired = $derived(
    obviousPairs(control, fixed).filter((pair) => !choices.pairs.some(({ controlId }) => controlId === pair.controlId)),
  );

  $effect(() => {
    const question = asked;
    if (choices.pairs.length === 0) return;
    const hear = (reply: { fit?: Fit; error?: string }): void => {
      if (question === asked) answer = { asked, ...reply };
    };
    api.fitCalibration({ job, ...(JSON.parse(question) as Choices) }).then(
      (fit) => hear({ fit }),
      ({ message }: Error) => hear({ error: message }),
    );
  });

  $effect(() => {
    if (!controlId || !pointId) return;
    const pair = pairOf(controlId, pointId);
    [controlId, pointId] = [undefined, undefined];
    untrack(() => choices.pairs.push(pair));
  });

  const change = (work: () => Promise<unknown>): Promise<void> => task.run(() => work().then(() => app.loadJob()));
</script>

{#if !app.job?.settings.system}
  <Empty
    title="The job has no coordinate system"
    advice="A site calibration starts from a projection. Choose one that covers the site, such as its UTM zone."
    action="Go to Job"
    screen="job"
  />
{:else if places.loaded && control.length === 0 && !inUse}
  <Empty
    title="The job has no control"
    advice="Import the site's control points, measure each under its own name, and come back to fit the job to them."
    action="Go to Job"
    screen="job"
  />
{:else}
  <div class="with-side">
    <section class="panel stack">
      <h1>Site calibration</h1>
      <div class="row">
        <PointPicker label="Control point" shortcut="T" among={control} bind:id={controlId} />
        <PointPicker label="Measured on it" shortcut="O" among={fixed} bind:id={pointId} />
        <button aria-keyshortcuts="P" disabled={unpaired.length === 0} onclick={() => choices.pairs.push(...unpaired)}>
          <kbd aria-hidden="true">P</kbd> Pair {unpaired.length || ''} by name
        </button>
      </div>
      {#if choices.pairs.length === 0}
        <p>
          Pair each control point with the point that you measured on it. A point of the same name, or a check shot, can
          be paired by name. Use four or more, around the site.
        </p>
      {:else}
        <div class="stack scrolls"><CalibrationPairs bind:pairs={choices.pairs} residuals={fit?.residuals} /></div>
      {/if}
    </section>
    <section class="panel stack" aria-label="Fit">
      <div class="row">
        <label>
          Scale
          <select bind:value={choices.scale}>
            <option value="fitted">Fitted to the control</option>
            <option value="ground">Held: ground distances</option>
            <option value="grid">Held: grid distances</option>
          </select>
        </label>
        <label class="choice"><input type="checkbox" bind:checked={choices.tilt} /> Tilt</label>
      </div>
      <div class="result stack scrolls">
        <Failure error={task.error ?? error} />
        {#if fit}<CalibrationResult {fit} />{/if}
      </div>
      <p class="message {!inUse ? 'idle' : isApplied ? 'good' : 'caution'}" role="status">
        {#if !inUse}The job is not calibrated.
        {:else if isApplied}This calibration is in use.
        {:else}The job uses an earlier calibration.{/if}
      </p>
      <div class="row">
        <button
          class="primary"
          aria-keyshortcuts="A"
          disabled={!fit || isApplied || task.busy}
          onclick={() => change(() => api.applyCalibration({ job, ...$state.snapshot(choices) }))}
        >
          <kbd aria-hidden="true">A</kbd>
          {fit?.warnings.length ? 'Apply anyway' : 'Apply'}
        </button>
        {#if inUse}
          <button onclick={() => change(() => api.changeJob({ job, settings: { calibration: null } }))}>
            Stop using it
          </button>
        {/if}
      </div>
    </section>
  </div>
{/if}

<style>
  .result {
    flex: 1;
    gap: 0.3rem;
  }
</style>
