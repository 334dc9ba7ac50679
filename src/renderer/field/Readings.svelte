<script lang="ts">
  import type { LiveView } from '../../app/live-view';
  import { app } from '../app.svelte';
  import { ABSENT, duration, latitude, longitude } from '../format';
  import { length } from './lengths';

  const { live }: { live: LiveView } = $props();
  const { epoch } = $derived(live);
  const { job, position } = $derived(app);
  const { isPresent } = $derived(app.headline);
  const mark = $derived(epoch?.mark);
  const rover = $derived(position?.rover?.ok ? position.rover : undefined);
  const refusal = $derived(position?.rover?.ok === false ? position.rover.why : undefined);
  const tolerances = $derived(job?.settings.tolerances);
  /** "EGM96 heights" gives "EGM96 height". What follows a comma is left to the job's bar. */
  const heightLabel = $derived(
    (job?.heightKind ?? '')
      .split(',')[0]
      .replace('heights', 'height')
      .replace(/^./, (first) => first.toUpperCase()),
  );
</script>

{#snippet reading(label: string, value: string, ages = true)}
  <div>
    <dt>{label}</dt>
    <dd class:stale={ages && !isPresent && value !== ABSENT}>{value}</dd>
  </div>
{/snippet}

{#snippet precision(label: string, sdM: number | undefined, isOk: boolean | undefined, limitM: number | undefined)}
  {@const isOver = isPresent && sdM !== undefined && !isOk}
  <div>
    <dt>{label}</dt>
    <dd class:stale={!isPresent && sdM !== undefined}>{length(sdM)}</dd>
    <dd class="limit" class:over={isOver}>{isOver ? 'over' : 'limit'} {length(limitM)}</dd>
  </div>
{/snippet}

<section class="panel stack" aria-label="Position">
  <dl class="position">
    {#if job?.settings.system && !refusal}
      {@render reading(job.axes.northing, length(rover?.northingM))}
      {@render reading(job.axes.easting, length(rover?.eastingM))}
    {:else}
      {@render reading('Latitude', mark ? latitude(mark.latitudeDeg) : ABSENT)}
      {@render reading('Longitude', mark ? longitude(mark.longitudeDeg) : ABSENT)}
    {/if}
    {#if refusal}
      {@render reading('Ellipsoidal height', length(mark?.ellipsoidalHeightM))}
    {:else}
      {@render reading(heightLabel, length(rover?.heightM))}
    {/if}
  </dl>
  {#if refusal}
    <p class="message bad"><strong>No grid coordinates.</strong> {refusal} Points are still stored as measured.</p>
  {/if}
  <dl class="quality">
    {@render precision('Horizontal (1σ)', epoch?.horizontalSdM, position?.horizontalOk, tolerances?.horizontalM)}
    {@render precision('Vertical (1σ)', epoch?.verticalSdM, position?.verticalOk, tolerances?.verticalM)}
    {@render reading('Satellites used', epoch ? `${epoch.satellitesUsed} of ${epoch.satellites.length}` : ABSENT)}
    {@render reading('Correction age', duration(epoch?.correctionAgeS))}
    {@render reading(
      epoch?.status === 'single' || epoch?.status === 'none' ? 'Not fixed for' : 'Converging for',
      duration(live.convergingS),
    )}
    {@render reading('Time to first fix', duration(live.timeToFirstFixS), false)}
  </dl>
  {#if epoch}
    <p class="quiet time">
      {isPresent ? 'GPS time' : 'Last updated at GPS time'}
      {epoch.timeGps.slice(0, 19).replace('T', ' ')}
    </p>
  {/if}
</section>

<style>
  section {
    position: relative;
    gap: 0.3rem;
    padding-block: 0.5rem;
  }

  dl {
    display: grid;
    gap: 0.4rem 0.6rem;
  }

  dt,
  dd {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  dd {
    font-weight: 700;
  }

  .position {
    grid-template-columns: repeat(auto-fit, minmax(16rem, 1fr));
    font-size: 1.45rem;
  }

  .quality {
    grid-template-columns: repeat(auto-fit, minmax(7.8rem, 1fr));
    font-size: 1.15rem;
  }

  .limit {
    width: fit-content;
    color: var(--quiet);
    font-size: 0.85rem;
    font-weight: 400;
  }

  .over {
    padding: 0 0.3rem;
    border-radius: 4px;
    color: var(--on-caution);
    background: var(--caution);
  }

  .stale {
    color: var(--quiet);
    font-weight: 400;
    text-decoration: line-through;
  }

  @media (width >= 1300px) {
    .time {
      position: absolute;
      right: 0.9rem;
      bottom: 0.45rem;
    }
  }
</style>
