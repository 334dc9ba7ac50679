<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import type { JobView } from '../../app/api/jobs';
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import { ABSENT, count } from '../format';
  import { latestOnly } from '../latest';
  import { Task } from '../task.svelte';
  import FileButton from './FileButton.svelte';

  const ROWS_SHOWN = 200;

  const { job, notice, onfile }: { job: JobView; notice?: string; onfile: (file: File) => void } = $props();
  let page = $state.raw<ApiResult<'findKnownPoints'>>();
  let deleted = $state(false);
  let search = $state('');
  const task = new Task();
  const query = $derived({ job: job.name, deleted, search });

  const action = $derived(page?.query.deleted ? 'Restore' : 'Delete');

  const load = latestOnly(async (asked: typeof query) => {
    page = await api.findKnownPoints({ query: asked, limit: ROWS_SHOWN });
  });
  $effect(() => {
    void job;
    void task.run(() => load(query));
  });

  const change = (work: () => Promise<void>): Promise<void> => task.run(() => work().finally(() => load(query)));
</script>

<section class="panel stack">
  <div class="row spread">
    <h2>Control and design points</h2>
    <FileButton title="Import points…" label="Point list" disabled={!job.settings.system} {onfile} />
  </div>
  {#if notice}<p class="message good" role="status">{notice}</p>{/if}
  <Failure error={task.error} />
  <div class="row spread">
    <input type="search" aria-label="Search control and design points" placeholder="Search" bind:value={search} />
    <label class="choice"><input type="checkbox" bind:checked={deleted} /> Deleted ones</label>
    <button disabled={!page?.found} onclick={() => change(async () => page && api.toggleFoundKnownPoints(page.query))}>
      {action}
      {page?.query.search ? `these ${page.found}` : 'all'}
    </button>
  </div>
  {#if page?.found}
    {@const shown = page.query}
    <div class="scrolls">
      <table>
        <thead>
          <tr>
            <th>Name</th>
            <th>Kind</th>
            {#each [job.axes.northing, job.axes.easting, 'Height'] as title (title)}<th class="number">
                {title} ({job.unit.symbol})
              </th>{/each}
            <th>Code</th>
            <th></th>
          </tr>
        </thead>
        <tbody>
          {#each page.points as { id, name, kind, northing, easting, height, code, note } (id)}
            <tr>
              <td><strong>{name}</strong></td>
              <td>{kind}</td>
              {#each [northing, easting, height] as value, axis (axis)}<td class="number">
                  {value?.toFixed(3) ?? ABSENT}
                </td>{/each}
              <td>{code} <span class="quiet">{note}</span></td>
              <td class="number">
                <button
                  aria-label="{action} {name}"
                  onclick={() => change(() => api.setKnownPointsDeleted({ ids: [id], deleted: !shown.deleted }))}
                >
                  {action}
                </button>
              </td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
    <p class="quiet">
      {count(page.found, 'point')}{page.found > ROWS_SHOWN
        ? `. The first ${ROWS_SHOWN} are shown: search for the others.`
        : ''}
    </p>
  {:else if page}
    <p class="empty">
      {#if search || deleted}There are none.
      {:else if job.settings.system}None yet. Import a CSV or text file with a name, northing, easting and height on
        each line.
      {:else}Choose the job's coordinate system first, under Change settings.{/if}
    </p>
  {/if}
</section>

<style>
  section {
    min-height: 0;
  }

  input[type='search'] {
    flex: 1;
    min-width: 0;
  }

  thead {
    position: sticky;
    top: 0;
    background: var(--panel);
  }

  td {
    padding-block: 0.15rem;
    overflow-wrap: anywhere;
  }

  td button {
    min-height: 1.7rem;
    padding: 0 0.5rem;
    border-width: 1px;
    font-weight: 400;
  }

  .empty {
    padding: 3rem 2rem;
    text-align: center;
  }
</style>
