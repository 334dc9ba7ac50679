<script lang="ts">
  import type { SessionReview, Span } from '../../app/session-review';
  import type { Change } from '../../store/point-changes';
  import type { SessionSummary } from '../../store/sessions';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import SessionActions from '../connect/SessionActions.svelte';
  import { unit as currentUnit } from '../field/lengths';
  import { dateAndTime } from '../format';
  import PointBrowser from '../office/PointBrowser.svelte';
  import ReprocessDialog from '../office/ReprocessDialog.svelte';
  import { sessionDuration, shareFixed, sourceWords, timeToFix } from '../office/session-words';
  import SessionCharts from '../office/SessionCharts.svelte';
  import SessionEvents from '../office/SessionEvents.svelte';
  import Timeline from '../office/Timeline.svelte';

  const { session, onback }: { session: SessionSummary; onback: () => void } = $props();
  let review = $state.raw<SessionReview>();
  /** That of its points' job, if it has points. */
  let unit = $state.raw(currentUnit());
  let span = $state.raw<Span>();
  let fixedOnly = $state(false);
  let tables = $state<HTMLElement>();
  let reprocessing = $state(false);
  /** What reprocessing did last. */
  let accepted = $state.raw<readonly Change[]>([]);

  const jobs = $derived([...new Set(review?.points.map(({ job }) => job))]);

  void app.task.run(async () => {
    review = await api.sessionReview({ id: session.id });
    fixedOnly = review.summary.fixedEpochs > 0;
    if (jobs.length > 0) ({ unit } = await api.getJob({ job: jobs[0] }));
  });
</script>

<section class="panel stack">
  <div class="row spread top">
    <div class="heading">
      <h1>
        Session of {dateAndTime(session.startedUnixMs)}
        {#if session.simulated}<span class="badge simulated">SIMULATED</span>{/if}
      </h1>
    </div>
    {#if jobs.length > 0}<button onclick={() => tables?.scrollIntoView()}>Its points ↓</button>{/if}
    <button class="primary" disabled={session.rawBytes === 0} onclick={() => (reprocessing = true)}>Reprocess…</button>
    <SessionActions {session} />
    <button {@attach (button) => button.focus()} onclick={onback}>All sessions</button>
  </div>
  <p class="quiet facts">
    Duration <strong>{sessionDuration(session)}</strong> · time to fix <strong>{timeToFix(session)}</strong> · fixed
    <strong>{shareFixed(session)}</strong>
    {#if !session.simulated}
      · receiver <span title={session.receiver}>{sourceWords(session.receiver)}</span> · corrections
      <span title={session.corrections}>{sourceWords(session.corrections)}</span>
    {/if}
  </p>
  {#if review && review.summary.epochs > 0}
    <Timeline {review} bind:span />
    <div class="row spread view">
      <p class="quiet">
        Time elapsed{#if review.firstEpochUnixMs}&nbsp;since {dateAndTime(review.firstEpochUnixMs)}{/if}. Charts are
        shaded where fixed.
        {#if span}
          <button onclick={() => (span = undefined)}>Show the whole session</button>
        {:else}
          Drag or press a point to zoom in.
        {/if}
      </p>
      <label class="choice">
        <input type="checkbox" bind:checked={fixedOnly} /> Position charts: fixed epochs only
      </label>
    </div>
  {:else if review}
    <p class="message caution">No observations arrived in this session. Its events may say why.</p>
  {/if}
</section>
{#if review && review.summary.epochs > 0}
  <SessionCharts {review} {unit} {span} {fixedOnly} />
{:else if review}
  <SessionEvents events={review.events} />
{/if}
<div class="stack" bind:this={tables}>
  {#each jobs as job (job)}
    {#key accepted}
      <PointBrowser {job} sessionId={session.id} change={jobs.length === 1 ? accepted.at(0) : undefined}>
        {#snippet heading()}<h2>Points{jobs.length > 1 ? ` in ${job}` : ''}</h2>{/snippet}
      </PointBrowser>
    {/key}
  {:else}
    {#if review}<p class="panel">No point was measured in this session.</p>{/if}
  {/each}
</div>
{#if reprocessing}
  <ReprocessDialog
    {session}
    {unit}
    onaccepted={(changes) => (accepted = changes)}
    onclose={() => (reprocessing = false)}
  />
{/if}

<style>
  section {
    gap: 0.3rem;
  }

  .top {
    flex-wrap: wrap;
  }

  .heading {
    flex: 1;
    white-space: nowrap;
  }

  .facts {
    overflow-wrap: anywhere;
  }

  .view :is(label, button) {
    min-height: 1.6rem;
    font-size: 0.88rem;
  }
</style>
