<script lang="ts">
  import { app } from '../app.svelte';
  import ConvergenceChart from '../components/ConvergenceChart.svelte';
  import Empty from '../components/Empty.svelte';
  import LinkStates from '../components/LinkStates.svelte';
  import MeasurePanel from '../components/MeasurePanel.svelte';
  import Readings from '../components/Readings.svelte';

  const { word, tone, reason, remedy } = $derived(app.headline);
</script>

{#if app.live}
  <div class="screen">
    <div class="stack">
      <section class="status {tone}" role="status" aria-label="Fix status">
        <h1>{word}</h1>
        <p><strong>{reason}</strong><br />{remedy}</p>
      </section>
      <Readings live={app.live} isPresent={app.headline.isPresent} />
      <div class="lower">
        <ConvergenceChart samples={app.trace} />
        <LinkStates live={app.live} />
      </div>
    </div>
    {#key app.live.job}<MeasurePanel job={app.live.job} />{/key}
  </div>
{:else}
  <Empty
    title="No position yet"
    advice="Connect a receiver and a caster, or try the demo."
    action="Go to Connect"
    screen="connect"
  />
{/if}

<style>
  .screen {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr) 23rem;
    gap: 0.6rem;
  }

  .status {
    display: flex;
    align-items: center;
    gap: 1.5rem;
    min-height: 6.2rem;
    padding: 0.4rem 1.2rem;
    border-radius: 8px;
    color: var(--on-tone);
    background: var(--tone);
  }

  h1 {
    font-size: 3.8rem;
    line-height: 1;
    white-space: nowrap;
  }

  p {
    font-size: 1.1rem;
    overflow-wrap: anywhere;
  }

  .lower {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
    gap: 0.6rem;
  }

  @media (width < 1100px) {
    .status {
      flex-wrap: wrap;
      gap: 0.3rem 1.5rem;
    }

    h1 {
      font-size: 2.6rem;
    }

    .lower {
      grid-template-columns: minmax(0, 1fr);
    }
  }
</style>
