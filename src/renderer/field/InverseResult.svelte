<script lang="ts">
  import type { NamedPlace } from '../../app/field/job-places';
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import Figure from '../components/Figure.svelte';
  import { ABSENT, bearing } from '../format';
  import { length, signed, unit } from './lengths';

  const { job, from, to, hasSystem }: { job: string; from: NamedPlace; to: NamedPlace; hasSystem: boolean } = $props();
  const inverse = $derived(api.inverse({ job, fromId: from.id, toId: to.id }));
</script>

{#await inverse then result}
  {@const { bearings, upM } = result}
  <dl class="figures">
    {#if hasSystem}<Figure label="Grid distance" value={length(result.gridM)} />{/if}
    <Figure label="Ground distance" value={length(result.groundM)} />
    <Figure label="Slope distance" value={length(result.slopeM)} />
    <Figure label="Height difference" value={upM === undefined ? ABSENT : `${signed(upM)} ${unit().symbol}`} />
    {#if hasSystem}<Figure label="Grid bearing" value={bearings ? bearing(bearings.gridDeg) : ABSENT} />{/if}
    <Figure label="True azimuth" value={bearings ? bearing(bearings.trueDeg) : ABSENT} />
    {#if hasSystem}
      <Figure label="Grid scale factor" value={result.gridScale.toFixed(8)} />
      <Figure label="Elevation factor" value={result.elevationFactor.toFixed(8)} />
      <Figure label="Combined scale factor" value={result.combinedScale.toFixed(8)} />
    {/if}
  </dl>
  {#if !result.hasHeight}
    <p class="message caution">Neither point has a height, so the ground is taken to be at height 0.</p>
  {/if}
{:catch error}
  <Failure error={error.message} />
{/await}
