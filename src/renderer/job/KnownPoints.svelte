<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import type { JobView } from '../../app/api/jobs';
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import { ABSENT, count } from '../format';
  import { Task } from '../task.svelte';
  import FileButton from './FileButton.svelte';

  const ROWS_SHOWN = 200;

  const { job, notice, onfile }: { job: JobView; notice?: string; onfile: (file: File) => void } = $props();
  let points = $state.raw<ApiResult<'listKnownPoints'>>();
  let deleted = $state(false);
  let search = $state('');
  const task = new Task();
  const found = $derived(
    points?.filter(({ name, code, note, kind }) =>
      [name, code, note, kind].join('\n').toLowerCase().includes(search.trim().toLowerCase()),
    ) ?? [],
  );

  async function load(): Promise<void> {
    points = await api.listKnownPoints({ job: job.name, deleted });
  }
  $effect(() => void task.run(load));

  async function toggle(ids: string[]): Promise<void> {
    // A call is small, so a long list goes in parts.
    for (let start = 0; start < ids.length; start += 5000) {
      await api.setKnownPointsDeleted({ ids: ids.slice(start, start + 5000), deleted: !deleted });
    }
    await load();
  }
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
    <button disabled={found.length === 0} onclick={() => task.run(() => toggle(found.map(({ id }) => id)))}>
      {deleted ? 'Restore' : 'Delete'}
      {search ? `these ${found.length}` : 'all'}
    </button>
  </div>
  {#if found.length > 0}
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
          {#each found.slice(0, ROWS_SHOWN) as { id, name, kind, northing, easting, height, code, note } (id)}
            <tr>
              <td><strong>{name}</strong></td>
              <td>{kind}</td>
              {#each [northing, easting, height] as value, axis (axis)}<td class="number">
                  {value?.toFixed(3) ?? ABSENT}
                </td>{/each}
              <td>{code} <span class="quiet">{note}</span></td>
              <td class="number">
                <button
                  aria-label="{deleted ? 'Restore' : 'Delete'} {name}"
                  onclick={() => task.run(() => toggle([id]))}
                >
                  {deleted ? 'Restore' : 'Delete'}
                </button>
              </td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
    <p class="quiet">
      {count(found.length, 'point')}{found.length > ROWS_SHOWN
        ? `. The first ${ROWS_SHOWN} are shown: search for the others.`
        : ''}
    </p>
  {:else if points}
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
