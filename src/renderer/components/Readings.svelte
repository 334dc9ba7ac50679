<script lang="ts">
  import type { LiveView } from '../../app/live-view';
  import { ABSENT, duration, latitude, longitude, metres } from '../format';

  const { live, isPresent }: { live: LiveView; isPresent: boolean } = $props();
  const epoch = $derived(live.epoch);
  const mark = $derived(epoch?.mark);
</script>

{#snippet reading(label: string, value: string, ages = true)}
  <div>
    <dt>{label}</dt>
    <dd class:stale={ages && !isPresent && value !== ABSENT}>{value}</dd>
  </div>
{/snippet}

<section class="panel stack" aria-label="Position">
  <dl class="position">
    {@render reading('Latitude', mark ? latitude(mark.latitudeDeg) : ABSENT)}
    {@render reading('Longitude', mark ? longitude(mark.longitudeDeg) : ABSENT)}
    {@render reading('Ellipsoidal height of the mark', metres(mark?.ellipsoidalHeightM))}
  </dl>
  <dl class="quality">
    {@render reading('Horizontal (1σ)', metres(epoch?.horizontalSdM))}
    {@render reading('Vertical (1σ)', metres(epoch?.verticalSdM))}
    {@render reading('Satellites used', epoch ? `${epoch.satellitesUsed} of ${epoch.satellites.length}` : ABSENT)}
    {@render reading('Correction age', duration(epoch?.correctionAgeS))}
    {@render reading('Converging for', duration(live.convergingS))}
    {@render reading('Time to first fix', duration(live.timeToFirstFixS), false)}
  </dl>
  <p class="quiet">
    In the frame of the corrections.
    {#if epoch}{isPresent ? 'GPS time' : 'Last updated at GPS time'}
      {epoch.timeGps.slice(0, 19).replace('T', ' ')}.{/if}
  </p>
</section>

<style>
  dl {
    display: grid;
    gap: 0.4rem 0.6rem;
  }

  dd {
    font-weight: 700;
    white-space: nowrap;
  }

  .position {
    grid-template-columns: repeat(auto-fit, minmax(16rem, 1fr));
    font-size: 1.55rem;
  }

  .quality {
    grid-template-columns: repeat(auto-fit, minmax(7.8rem, 1fr));
    font-size: 1.2rem;
  }

  .stale {
    color: var(--quiet);
    font-weight: 400;
    text-decoration: line-through;
  }
</style>
