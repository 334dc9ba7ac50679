<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { ApiResult } from '../../app/api';
  import type { PointView } from '../../app/api/points';
  import type { PointSelection } from '../../store/points';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import { horizontalM, latitude, longitude } from '../format';
  import { Task } from '../task.svelte';
  import Failure from './Failure.svelte';
  import PointDialog from './PointDialog.svelte';

  const PAGE = 100;

  const { of, empty }: { of: PointSelection; empty: Snippet } = $props();
  let offset = $state(0);
  let page = $state.raw<ApiResult<'listPoints'>>();
  let editing = $state.raw<PointView>();
  const task = new Task();

  const load = (): Promise<void> => task.run(async () => (page = await api.listPoints({ of, offset, limit: PAGE })));

  $effect(() => {
    void app.savedPointId;
    void load();
  });
</script>

<Failure error={task.error} />
{#if page?.total === 0}
  {@render empty()}
{:else if page}
  <div class="scrolls">
    <table aria-label="Points">
      <thead>
        <tr>
          <th>Name</th>
          <th>Code and note</th>
          <th class="number">Latitude</th>
          <th class="number">Longitude</th>
          <th class="number">Ellipsoidal height (m)</th>
          <th class="number">1σ H / V (mm)</th>
          <th class="number">Epochs</th>
          <th class="number">Pole (m)</th>
          <th>Antenna</th>
          <th aria-label="Actions"></th>
        </tr>
      </thead>
      <tbody>
        {#each page.points as point (point.id)}
          {@const { position, epochs, simulated } = point.measurement}
          <tr>
            <th scope="row" class="text">
              {point.name}
              {#if simulated}<span class="badge simulated">SIMULATED</span>{/if}
              {#if point.replaced}<span class="badge idle">replaced</span>{/if}
            </th>
            <td class="text">{point.code} <span class="quiet">{point.note}</span></td>
            <td class="number">{latitude(point.mark.latitudeDeg)}</td>
            <td class="number">{longitude(point.mark.longitudeDeg)}</td>
            <td class="number">{point.mark.ellipsoidalHeightM.toFixed(3)}</td>
            <td class="number">{Math.ceil(horizontalM(position.sdM) * 1000)} / {Math.ceil(position.sdM.up * 1000)}</td>
            <td class="number">{epochs}</td>
            <td class="number">{point.poleHeightM.toFixed(3)}</td>
            <td>
              {#if point.antenna}{point.antenna.name}{:else}<span class="badge caution">not set</span>{/if}
            </td>
            <td class="number">
              <button aria-label="Correct {point.name}" onclick={() => (editing = point)}>Correct…</button>
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
  {#if page.total > PAGE}
    <div class="row spread">
      <button disabled={offset === 0} onclick={() => (offset -= PAGE)}>Newer</button>
      <span>{offset + 1} to {Math.min(offset + PAGE, page.total)} of {page.total}</span>
      <button disabled={offset + PAGE >= page.total} onclick={() => (offset += PAGE)}>Older</button>
    </div>
  {/if}
{/if}
{#if editing}<PointDialog point={editing} onsaved={load} onclose={() => (editing = undefined)} />{/if}

<style>
  .text {
    min-width: 7rem;
    max-width: 16rem;
    overflow-wrap: anywhere;
  }
</style>
