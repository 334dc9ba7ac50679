<script lang="ts">
  import type { MeasuringView } from '../../app/measuring';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import type { Task } from '../task.svelte';

  const { measuring, task }: { measuring: MeasuringView; task: Task } = $props();
  const cancel = (): Promise<void> => task.run(() => api.cancelMeasurement());
</script>

<div class="stack" role="status" aria-label="Measurement">
  {#if measuring.state === 'saved'}
    <p class="message good large">{measuring.name} is saved.</p>
  {:else if measuring.state === 'failed'}
    <p class="message bad"><strong>{measuring.name} was not measured.</strong> {measuring.why}</p>
  {:else if measuring.state === 'unsaved'}
    <p class="message bad"><strong>{measuring.name} is measured but NOT saved.</strong> {measuring.why}</p>
    <div class="row">
      <button class="primary" onclick={() => task.run(() => api.saveMeasurement())}>Save again</button>
      <button onclick={cancel}>Discard it</button>
    </div>
  {:else}
    {@const paused = measuring.state === 'waiting-for-fix' || !app.headline.canMeasure}
    <p class="message large {paused ? 'caution' : 'idle'}">
      {paused ? 'Fix lost. Hold still.' : 'Hold still.'}
      {measuring.name}: {measuring.epochs} of {measuring.epochsWanted}
    </p>
    <progress value={measuring.epochs} max={measuring.epochsWanted}></progress>
    <button onclick={cancel}>Cancel (Esc)</button>
  {/if}
</div>

<style>
  .large {
    font-size: 1.2rem;
    font-weight: 700;
  }

  progress {
    width: 100%;
    height: 1.6rem;
    accent-color: var(--accent);
  }
</style>
