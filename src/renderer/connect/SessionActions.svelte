<script lang="ts">
  import type { Speed } from '../../links/source';
  import type { SessionSummary } from '../../store/sessions';
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';
  import ReplaySpeed from './ReplaySpeed.svelte';

  const { session }: { session: SessionSummary } = $props();
  let speed = $state<Speed>(10);
  const task = new Task();
</script>

{#if session.rawBytes > 0}
  <div class="row actions">
    <button disabled={task.busy} onclick={() => task.run(() => api.startReplay({ id: session.id, speed }))}>
      Replay
    </button>
    <ReplaySpeed {speed} onchoose={(chosen) => (speed = chosen)} />
    <Failure error={task.error} />
  </div>
{/if}

<style>
  .actions {
    align-items: center;
  }
</style>
