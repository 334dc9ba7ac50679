<script lang="ts">
  import type { Fit } from '../../survey/calibration-fit';
  import { app } from '../app.svelte';
  import Figure from '../components/Figure.svelte';
  import { bearing } from '../format';
  import { signed, unit } from './lengths';

  const { fit }: { fit: Fit } = $props();
  const { scale, rotationRad, shiftNorthM, shiftEastM, shiftHeightM, slopeNorth, slopeEast } = $derived(
    fit.calibration,
  );
  const ppm = (ratio: number): string => `${(ratio * 1e6).toFixed(1)} ppm`;
</script>

<dl class="figures">
  <Figure label="Scale" value={scale.toFixed(8)} />
  <Figure label="Rotation" value={`${rotationRad < 0 ? '−' : ''}${bearing((Math.abs(rotationRad) * 180) / Math.PI)}`} />
  <Figure label={`${app.job?.axes.northing} shift`} value={`${signed(shiftNorthM)} ${unit().symbol}`} />
  <Figure label={`${app.job?.axes.easting} shift`} value={`${signed(shiftEastM)} ${unit().symbol}`} />
  <Figure label="Height shift" value={`${signed(shiftHeightM)} ${unit().symbol}`} />
  {#if slopeNorth !== 0 || slopeEast !== 0}<Figure label="Tilt" value={ppm(Math.hypot(slopeNorth, slopeEast))} />{/if}
</dl>
{#each fit.warnings as warning (warning)}<p class="message bad" role="alert">{warning}</p>{/each}
{#each fit.limits as limit (limit)}<p class="message caution">{limit}</p>{/each}

<style>
  p {
    font-size: 0.92rem;
  }
</style>
