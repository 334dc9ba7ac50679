<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import type { JobView } from '../../app/api/jobs';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import Failure from '../components/Failure.svelte';
  import NumberField from '../components/NumberField.svelte';
  import { Task } from '../task.svelte';
  import { JobDraft, OWN_DATUM } from './draft.svelte';
  import FileButton from './FileButton.svelte';
  import StatementView from './StatementView.svelte';
  import SystemPicker from './SystemPicker.svelte';
  import ToleranceField from './ToleranceField.svelte';

  interface Props {
    /** Absent for a new job. */
    job?: JobView;
    choices: ApiResult<'jobChoices'>;
    ondone: () => void;
  }

  const { job, choices, ondone }: Props = $props();
  // svelte-ignore state_referenced_locally (the draft starts from the job, and then leads)
  const draft = new JobDraft(job?.settings ?? choices.defaults, job?.name);
  const unit = $derived(choices.units[draft.unit]);
  let name = $state('');
  let preview = $state.raw<JobView>();
  const [task, previewing] = [new Task(), new Task()];

  $effect(() => {
    const settings = draft.coordinates;
    let isCurrent = true;
    if (!settings) preview = undefined;
    else {
      void previewing.run(async () => {
        const view = await api.previewJob({ job: job?.name, settings });
        if (isCurrent) preview = view;
      });
    }
    return () => (isCurrent = false);
  });

  async function save(): Promise<void> {
    const settings = draft.complete();
    await (job ? api.changeJob({ job: job.name, settings }) : api.createJob({ name, settings }));
    await app.loadJob();
    ondone();
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    void task.run(save);
  }
</script>

<form onsubmit={submit}>
  <section class="panel stack">
    <h1>{job ? `Settings of ${job.name}` : 'New job'}</h1>
    {#if !job}<label>
        Job name <input autocomplete="off" bind:value={name} {@attach (input) => input.focus()} />
      </label>{/if}
    <SystemPicker onchoose={draft.chooseSystem} />
    <p class="message {draft.system ? 'good' : 'idle'}" role="status">
      {#if draft.system}<strong>{draft.system.name}</strong> {draft.system.code}
      {:else}No system yet. Without one, points have latitude and longitude only.{/if}
    </p>
    <div class="row">
      <label>
        Unit
        <select aria-label="Unit" bind:value={draft.unit}>
          <option value="m">Metres</option>
          <option value="ft">International feet</option>
          <option value="us-ft">US survey feet</option>
        </select>
      </label>
      <label>
        Heights
        <select aria-label="Heights" bind:value={draft.heightKind}>
          <option value="ellipsoidal">Ellipsoidal</option>
          <option value="egm96">EGM96 (built in)</option>
          <option value="geoid">From a geoid file</option>
        </select>
      </label>
    </div>
    {#if draft.heightKind === 'geoid'}
      <div class="row spread">
        <span>Geoid: <strong>{draft.geoid?.name ?? 'choose a GTX or GeoTIFF file'}</strong></span>
        <FileButton
          title="Choose geoid…"
          label="Geoid file"
          disabled={task.busy}
          onfile={(file) => task.run(() => draft.addGrid('geoid', file))}
        />
      </div>
    {/if}
    <div class="row">
      <label class="wide">
        Frame of the corrections
        <select aria-label="Frame of the corrections" bind:value={draft.frame}>
          <option value={OWN_DATUM}>
            The system's own datum{draft.system?.datum ? `, ${draft.system.datum}` : ''}
          </option>
          {#each choices.frames as name (name)}<option value={name}>{name}</option>{/each}
        </select>
      </label>
      <NumberField
        label="Epoch (year)"
        placeholder="not stated"
        min={1980}
        max={2100}
        decimals={2}
        bind:value={draft.epoch}
        bind:invalid={draft.isEpochInvalid}
      />
    </div>
    {#if draft.frame !== OWN_DATUM || draft.shiftGrid}
      <div class="row spread">
        <span>Shift grid: <strong>{draft.shiftGrid?.name ?? 'none'}</strong></span>
        {#if draft.shiftGrid}
          <button type="button" onclick={() => (draft.shiftGrid = undefined)}>Remove grid</button>
        {:else}
          <FileButton
            title="Choose NTv2 grid…"
            label="NTv2 file"
            disabled={task.busy}
            onfile={(file) => task.run(() => draft.addGrid('shift', file))}
          />
        {/if}
      </div>
    {/if}
  </section>

  <section class="panel stack">
    <h2>Tolerances</h2>
    <div class="row">
      <ToleranceField title="Precision across" {unit} bind:valueM={draft.tolerances.horizontalM} />
      <ToleranceField title="Precision in height" {unit} bind:valueM={draft.tolerances.verticalM} />
    </div>
    <div class="row">
      <ToleranceField title="Check across" {unit} bind:valueM={draft.tolerances.checkHorizontalM} />
      <ToleranceField title="Check in height" {unit} bind:valueM={draft.tolerances.checkVerticalM} />
    </div>
    <div class="row half">
      <NumberField label="Epochs for a point" min={1} max={3600} decimals={0} bind:value={draft.tolerances.epochs} />
    </div>
    <h2>What this comes to</h2>
    {#if preview}<StatementView view={preview} />{/if}
    {#if job?.settings.system && draft.system !== job.settings.system}
      <p class="message caution">
        Measured points will follow the new system. Control and design points keep their coordinates, so import them
        again if those differ.
      </p>
    {/if}
    {#if job?.settings.calibration}
      <label class="choice">
        <input type="checkbox" bind:checked={draft.removesCalibration} /> Remove the site calibration
      </label>
    {/if}
    <Failure error={task.error ?? previewing.error} />
    <div class="row actions">
      <button class="primary" disabled={task.busy}>{job ? 'Save settings' : 'Create job'}</button>
      <button type="button" onclick={ondone}>Cancel</button>
      {#if task.busy}<span class="quiet">Working…</span>{/if}
    </div>
  </section>
</form>

<style>
  form {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(26rem, 1fr));
    gap: 0.6rem;
  }

  .stack > label {
    flex: none;
  }

  .half {
    width: calc(50% - 0.3rem);
  }

  .wide {
    flex: 2.5;
  }

  span {
    overflow-wrap: anywhere;
  }

  .actions {
    align-items: center;
    margin-top: auto;
  }
</style>
