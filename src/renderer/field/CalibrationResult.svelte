<script lang="ts">
  import type { Fit } from '../../survey/calibration-fit';
  import { app } from '../app.svelte';
  import { bearing } from '../format';
  import { signed, unit } from './lengths';

  const { fit }: { fit: Fit } = $props();
  const { scale, rotationRad, shiftNorthM, shiftEastM, shiftHeightM, slopeNorth, slopeEast } = $derived(
    fit.calibration,
  );
  const ppm = (ratio: number): string => `${(ratio * 1e6).toFixed(1)} ppm`;
</script>

{#snippet figure(label: string, value: string)}
  <div>
    <dt>{label}</dt>
    <dd>{value}</dd>
  </div>
{/snippet}

<dl class="figures">
  {@render figure('Scale', scale.toFixed(8))}
  {@render figure('Rotation', `${rotationRad < 0 ? '−' : ''}${bearing((Math.abs(rotationRad) * 180) / Math.PI)}`)}
  {@render figure(`${app.job?.axes.northing} shift`, `${signed(shiftNorthM)} ${unit().symbol}`)}
  {@render figure(`${app.job?.axes.easting} shift`, `${signed(shiftEastM)} ${unit().symbol}`)}
  {@render figure('Height shift', `${signed(shiftHeightM)} ${unit().symbol}`)}
  {#if slopeNorth !== 0 || slopeEast !== 0}{@render figure('Tilt', ppm(Math.hypot(slopeNorth, slopeEast)))}{/if}
</dl>
{#each fit.warnings as warning (warning)}<p class="message bad" role="alert">{warning}</p>{/each}
{#each fit.limits as limit (limit)}<p class="message caution">{limit}</p>{/each}

<style>
  p {
    font-size: 0.92rem;
  }
</style>
