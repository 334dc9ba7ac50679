<script lang="ts">
  import { app } from '../app.svelte';
  import { duration } from '../format';
  import { figure, length } from './lengths';

  const { compact = false }: { compact?: boolean } = $props();
  const { word, tone, reason, remedy, warning, hasPosition } = $derived(app.headline);
  const epoch = $derived(app.live?.epoch);
</script>

<section class={tone} class:compact role="status" aria-label="Fix status">
  <h1>{word}</h1>
  <p><strong>{reason}</strong><br />{remedy}</p>
  {#if compact && hasPosition && epoch}
    <!-- They change every second, which a screen reader should not read out. -->
    <p class="quality" aria-live="off">
      1σ <strong>{figure(epoch.horizontalSdM)} / {length(epoch.verticalSdM)}</strong><br />
      <strong>{epoch.satellitesUsed}</strong> satellites, age <strong>{duration(epoch.correctionAgeS)}</strong>
    </p>
  {/if}
</section>
{#if warning}<p class="message caution" role="alert"><strong>Warning:</strong> {warning}</p>{/if}

<style>
  section {
    display: flex;
    flex: none;
    align-items: center;
    gap: 1.5rem;
    min-height: 5rem;
    padding: 0.3rem 1.2rem;
    border-radius: 8px;
    font-size: 1.1rem;
    color: var(--on-tone);
    background: var(--tone);
  }

  h1 {
    font-size: 3.4rem;
    line-height: 1;
    white-space: nowrap;
  }

  p {
    overflow-wrap: anywhere;
  }

  .quality {
    margin-left: auto;
    text-align: right;
    white-space: nowrap;
  }

  .compact {
    min-height: 3.4rem;
    font-size: 1rem;
  }

  .compact h1 {
    font-size: 2.3rem;
  }

  @media (width < 1100px) {
    section {
      flex-wrap: wrap;
      gap: 0.3rem 1.5rem;
    }

    h1 {
      font-size: 2.3rem;
    }
  }
</style>
