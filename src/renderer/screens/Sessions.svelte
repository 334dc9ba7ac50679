<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import Empty from '../components/Empty.svelte';
  import SessionDetail from '../components/SessionDetail.svelte';
  import { ABSENT, dateAndTime } from '../format';
  import { sessionDuration, shareFixed, sourceWords, timeToFix } from '../office/session-words';

  type Listed = ApiResult<'listSessions'>[number];

  let sessions = $state.raw<Listed[]>();
  let opened = $state.raw<Listed>();

  void app.task.run(async () => (sessions = await api.listSessions()));

  const runningId = $derived(app.live?.running ? app.live.sessionId : undefined);
</script>

{#if opened}
  <SessionDetail session={opened} onback={() => (opened = undefined)} />
{:else if sessions?.length === 0}
  <Empty
    title="No sessions yet"
    advice="Each time you connect, everything received is stored here as a session."
    action="Go to Connect"
    screen="connect"
  />
{:else if sessions}
  <section class="panel stack">
    <h1>Sessions</h1>
    <table aria-label="Sessions">
      <thead>
        <tr>
          <th>Started</th>
          <th>Job</th>
          <th>Corrections</th>
          <th class="number">Duration</th>
          <th class="number">Time to fix</th>
          <th class="number">Fixed</th>
          <th class="number">Points</th>
          <th>State</th>
          <th aria-label="Actions"></th>
        </tr>
      </thead>
      <tbody>
        {#each sessions as session (session.id)}
          <tr>
            <th scope="row">{dateAndTime(session.startedUnixMs)}</th>
            <td class="source">{session.jobName ?? ABSENT}</td>
            <td class="source">
              {#if session.simulated}<span class="badge simulated">SIMULATED</span>{:else}{sourceWords(
                  session.corrections,
                )}{/if}
            </td>
            <td class="number">{sessionDuration(session)}</td>
            <td class="number">{timeToFix(session)}</td>
            <td class="number">
              {shareFixed(session)}
            </td>
            <td class="number">{session.points}</td>
            <td>{session.id === runningId ? 'running' : (session.outcome ?? 'not closed')}</td>
            <td class="number"><button onclick={() => (opened = session)}>Open</button></td>
          </tr>
        {/each}
      </tbody>
    </table>
  </section>
{/if}

<style>
  th {
    white-space: nowrap;
  }

  .source {
    overflow-wrap: anywhere;
  }
</style>
