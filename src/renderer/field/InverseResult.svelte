<script lang="ts">
  import type { NamedPlace } from '../../app/field/job-places';
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import { ABSENT, bearing } from '../format';
  import { length, signed, unit } from './lengths';

  const { job, from, to, hasSystem }: { job: string; from: NamedPlace; to: NamedPlace; hasSystem: boolean } = $props();
  const inverse = $derived(api.inverse({ job, fromId: from.id, toId: to.id }));
</script>

{#snippet figure(label: string, value: string)}
  <div>
    <dt>{label}</dt>
    <dd>{value}</dd>
  </div>
{/snippet}

{#await inverse then result}
  {@const { bearings, upM } = result}
  <dl class="figures">
    {#if hasSystem}{@render figure('Grid distance', length(result.gridM))}{/if}
    {@render figure('Ground distance', length(result.groundM))}
    {@render figure('Slope distance', length(result.slopeM))}
    {@render figure('Height difference', upM === undefined ? ABSENT : `${signed(upM)} ${unit().symbol}`)}
    {#if hasSystem}{@render figure('Grid bearing', bearings ? bearing(bearings.gridDeg) : ABSENT)}{/if}
    {@render figure('True azimuth', bearings ? bearing(bearings.trueDeg) : ABSENT)}
    {#if hasSystem}
      {@render figure('Grid scale factor', result.gridScale.toFixed(8))}
      {@render figure('Elevation factor', result.elevationFactor.toFixed(8))}
      {@render figure('Combined scale factor', result.combinedScale.toFixed(8))}
    {/if}
  </dl>
  {#if !result.hasHeight}
    <p class="message caution">Neither point has a height, so the ground is taken to be at height 0.</p>
  {/if}
{:catch error}
  <Failure error={error.message} />
{/await}
