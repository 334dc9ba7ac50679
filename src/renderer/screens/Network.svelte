<script lang="ts">
  import type { NetworkView } from '../../app/network-desk';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import EventList from '../components/EventList.svelte';
  import { count } from '../format';
  import BiasStability from '../operator/BiasStability.svelte';
  import IonosphereChart from '../operator/IonosphereChart.svelte';
  import NetworkForm from '../operator/NetworkForm.svelte';
  import NetworkMap from '../operator/NetworkMap.svelte';
  import RoverList from '../operator/RoverList.svelte';
  import StationTable from '../operator/StationTable.svelte';
  import { headlineOf } from '../operator/words';

  const REFRESH_MS = 1000;

  let view = $state.raw<NetworkView>();
  let isLoaded = $state(false);

  async function refresh(): Promise<void> {
    view = await api.networkView();
    isLoaded = true;
  }

  $effect(() => {
    let [isShown, timer] = [true, 0];
    async function poll(): Promise<void> {
      // The shell says so when the back end cannot be reached.
      if (!isLoaded || view?.state === 'running') await refresh().catch(() => undefined);
      if (isShown) timer = window.setTimeout(poll, REFRESH_MS);
    }
    timer = window.setTimeout(poll);
    return () => {
      isShown = false;
      clearTimeout(timer);
    };
  });

  const thenRefresh = (call: () => Promise<unknown>): Promise<void> => app.task.run(() => call().then(refresh));
</script>

{#if view}
  {@const { word, tone } = headlineOf(view)}
  {@const isRunning = view.state === 'running'}
  <section class="panel row spread">
    <div class="summary" role="status" aria-label="Network status">
      <h1><span class="badge {tone}">{word}</span></h1>
      {#if view.isRecording}<span class="badge simulated">RECORDING</span>{/if}
      {#if view.timeGps}<span>{view.timeGps} GPS time, {count(view.health.satellites, 'satellite')}</span>{/if}
      {#if isRunning}<span class="quiet">{view.addresses.join(' and ')}</span>{/if}
    </div>
    {#if isRunning}
      <button disabled={app.task.busy} onclick={() => thenRefresh(() => api.stopNetwork())}>Stop the network</button>
    {:else}
      <button class="primary" onclick={() => thenRefresh(() => api.closeNetwork())}>Set up another</button>
    {/if}
  </section>
  {#if view.state === 'failed'}
    <p class="message bad">{view.events.find(({ level }) => level === 'error')?.text}</p>
  {:else if isRunning && view.health.problems.length > 0}
    <p class="message {tone}">{view.health.problems.join(' ')}</p>
  {/if}
  <div class="panels">
    <NetworkMap {view} />
    <div class="stack">
      <StationTable stations={view.health.stations} />
      <IonosphereChart samples={view.details?.ionosphere ?? []} />
    </div>
    <div class="stack">
      <BiasStability biases={view.details?.biases ?? []} />
      <RoverList rovers={view.rovers} total={view.roverCount} />
    </div>
    <section class="panel stack">
      <h2>Log</h2>
      <div class="scrolls log"><EventList events={view.events} /></div>
    </section>
  </div>
{:else if isLoaded}
  <NetworkForm onstarted={refresh} />
{/if}

<style>
  .summary {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.2rem 0.8rem;
    min-width: 0;
    overflow-wrap: anywhere;
  }

  .panels {
    display: grid;
    grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
    gap: 0.6rem;
  }

  .log {
    max-height: 18rem;
  }

  @media (width < 1000px) {
    .panels {
      grid-template-columns: minmax(0, 1fr);
    }
  }
</style>
