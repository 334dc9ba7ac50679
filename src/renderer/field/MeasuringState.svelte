<script lang="ts">
  import type { MeasuringView } from '../../app/measuring';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import type { Task } from '../task.svelte';
  import SavedShot from './SavedShot.svelte';

  const { job, measuring, task }: { job: string; measuring: MeasuringView; task: Task } = $props();
  const cancel = (): Promise<void> => task.run(() => api.cancelMeasurement());
  const PAUSES = { averaging: '', 'waiting-for-fix': 'Fix lost.', 'waiting-for-precision': 'Precision too poor.' };
</script>

<div class="stack" role="status" aria-label="Measurement">
  {#if measuring.state === 'saved'}
    <SavedShot {job} id={measuring.pointId} name={measuring.name} />
  {:else if measuring.state === 'failed'}
    <p class="message bad"><strong>{measuring.name} was not measured.</strong> {measuring.why}</p>
  {:else if measuring.state === 'unsaved'}
    <p class="message bad"><strong>{measuring.name} is measured but NOT saved.</strong> {measuring.why}</p>
    <div class="row">
      <button class="primary" aria-keyshortcuts="S" onclick={() => task.run(() => api.saveMeasurement())}>
        <kbd aria-hidden="true">S</kbd> Save again
      </button>
      <button onclick={cancel}>Discard it</button>
    </div>
  {:else}
    {@const pause = app.headline.isPresent ? PAUSES[measuring.state] : 'No data.'}
    <p class="message large {pause ? 'caution' : 'idle'}">
      {pause} Hold still.<br />
      {measuring.name}: {measuring.epochs} of {measuring.epochsWanted}
    </p>
    <progress value={measuring.epochs} max={measuring.epochsWanted}></progress>
    <button aria-keyshortcuts="Escape" onclick={cancel}>Cancel (Esc)</button>
  {/if}
</div>

<style>
  div {
    gap: 0.4rem;
  }

  progress {
    width: 100%;
    height: 1.6rem;
    accent-color: var(--accent);
  }
</style>
