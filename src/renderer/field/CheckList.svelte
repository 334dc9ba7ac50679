<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';
  import { figure, signed, unit } from './lengths';
  import { targetName } from './place-words';
  import { places } from './places.svelte';

  const SHOWN = 50;

  let shots = $state.raw<ApiResult<'describeShots'>>([]);
  const task = new Task();

  function combine(id: string, combined: boolean): void {
    void task.run(() => api.combineReoccupation({ id, combined }).finally(() => places.refresh()));
  }

  $effect(() => {
    const job = app.job?.name;
    const checks = places.measured.filter(({ kind }) => kind === 'check' || kind === 'reoccupation');
    const ids = checks.slice(0, SHOWN).map(({ id }) => id);
    if (job) void task.run(async () => (shots = await api.describeShots({ job, ids })));
  });
</script>

<section class="panel scrolls">
  <h2>Latest checks and re-occupations</h2>
  <Failure error={task.error} />
  {#if shots.length === 0}
    <p>None yet. Choose a known point, level the pole on it, and press Enter.</p>
  {:else}
    <table aria-label="Checks">
      <thead>
        <tr>
          <th>Shot</th>
          <th>On</th>
          <th class="number">Δ {app.job?.axes.northing}</th>
          <th class="number">Δ {app.job?.axes.easting}</th>
          <th class="number">Horizontal</th>
          <th class="number">Δ Height ({unit().symbol})</th>
          <th colspan="2">Result</th>
        </tr>
      </thead>
      <tbody>
        {#each shots as { id, name, purpose, status, verdict } (id)}
          <tr>
            <th scope="row">{name}</th>
            <td>{purpose && targetName(purpose.target)}</td>
            <td class="number">{signed(verdict?.northM)}</td>
            <td class="number">{signed(verdict?.eastM)}</td>
            <td class="number">{figure(verdict?.horizontalM)}</td>
            <td class="number">{signed(verdict?.upM)}</td>
            <td>
              <span class="badge {verdict?.ok ? 'good' : 'bad'}">{verdict?.ok ? 'within' : 'OUT'}</span>
              {#if status !== 'fixed'}<span class="badge caution">{status.toUpperCase()}</span>{/if}
            </td>
            <td>
              {#if purpose?.kind === 'reoccupation'}
                <label class="choice">
                  <input
                    type="checkbox"
                    checked={purpose.combined}
                    onchange={({ currentTarget }) => combine(id, currentTarget.checked)}
                  />
                  Combined
                </label>
              {/if}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
</section>

<style>
  section {
    flex: 1;
    overflow-wrap: anywhere;
  }

  label.choice {
    min-height: 0;
    font-size: inherit;
    font-weight: 400;
    white-space: nowrap;
  }
</style>
