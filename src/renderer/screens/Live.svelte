<script lang="ts" module>
  const VIEWS = { plan: ['Plan', 'P'], sky: ['Satellites', 'K'], convergence: ['Convergence', 'G'] } as const;
  let view = $state<string>('plan');
</script>

<script lang="ts">
  import { app } from '../app.svelte';
  import ConvergenceChart from '../components/ConvergenceChart.svelte';
  import LinkStates from '../components/LinkStates.svelte';
  import FieldScreen from '../field/FieldScreen.svelte';
  import { unit } from '../field/lengths';
  import PlanView from '../field/PlanView.svelte';
  import Readings from '../field/Readings.svelte';
  import SkyView from '../field/SkyView.svelte';
</script>

<FieldScreen kind="point">
  {#snippet children(live)}
    <Readings {live} />
    <div class="lower">
      <div class="stack">
        <div class="tabs">
          {#each Object.entries(VIEWS) as [name, [title, key]] (name)}
            <button
              aria-label="Show {title.toLowerCase()}"
              aria-pressed={view === name}
              aria-keyshortcuts={key}
              onclick={() => (view = name)}
            >
              <kbd aria-hidden="true">{key}</kbd>
              {title}
            </button>
          {/each}
        </div>
        {#if view === 'plan'}
          <PlanView follows />
        {:else if view === 'sky'}
          <SkyView satellites={app.headline.isPresent ? (live.epoch?.satellites ?? []) : []} />
        {:else}
          <ConvergenceChart unit={unit()} samples={app.trace} />
        {/if}
      </div>
      <LinkStates {live} />
    </div>
  {/snippet}
</FieldScreen>

<style>
  .lower {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 2fr) minmax(0, 1fr);
    gap: 0.5rem;
  }

  .stack {
    gap: 0.3rem;
  }
</style>
