<script lang="ts">
  import type { Residual } from '../../survey/calibration-fit';
  import { app } from '../app.svelte';
  import type { Choices } from './calibration-choices';
  import { figure, signed, unit } from './lengths';
  import { places } from './places.svelte';

  let { pairs = $bindable(), residuals }: { pairs: Choices['pairs']; residuals?: readonly Residual[] } = $props();
  const nameOf = (id: string): string => places.get(id)?.name ?? 'no longer in the job';
</script>

{#snippet residual(text: string, isUsed: boolean, isOk = true)}
  <td class="number" class:unused={!isUsed}>
    {#if !isOk}<span class="badge {isUsed ? 'bad' : 'idle'}">OUT</span>{/if}
    {isUsed ? text : `(${text})`}
  </td>
{/snippet}

<table aria-label="Calibration pairs">
  <thead>
    <tr>
      <th>Control</th>
      <th>Measured</th>
      <th class="use">Use plan</th>
      <th class="number">Δ {app.job?.axes.northing[0]}</th>
      <th class="number">Δ {app.job?.axes.easting[0]}</th>
      <th class="number">Horizontal</th>
      <th class="use">Use height</th>
      <th class="number">Δ Height</th>
      <th aria-label="Actions"></th>
    </tr>
  </thead>
  <tbody>
    {#each pairs as pair, index (pair)}
      {@const [name, left] = [nameOf(pair.controlId), residuals?.[index]]}
      <tr>
        <th scope="row">{name}</th>
        <td>{nameOf(pair.pointId)}</td>
        <td class="use"><input type="checkbox" aria-label="Use {name} in plan" bind:checked={pair.horizontal} /></td>
        {@render residual(signed(left?.northM), pair.horizontal)}
        {@render residual(signed(left?.eastM), pair.horizontal)}
        {@render residual(figure(left?.horizontalM), pair.horizontal, left?.horizontalOk)}
        <td class="use">
          {#if places.get(pair.controlId)?.heightM !== undefined}
            <input type="checkbox" aria-label="Use {name} in height" bind:checked={pair.vertical} />
          {/if}
        </td>
        {@render residual(signed(left?.heightM), pair.vertical, left?.verticalOk)}
        <td class="number"><button aria-label="Remove {name}" onclick={() => pairs.splice(index, 1)}>×</button></td>
      </tr>
    {/each}
  </tbody>
</table>
<p class="quiet">Residuals are control less calibrated, in {unit().name}. Those in brackets are not in the fit.</p>

<style>
  tbody :is(th, td) {
    overflow-wrap: anywhere;
  }

  .use {
    text-align: center;
  }

  .unused {
    color: var(--quiet);
  }
</style>
