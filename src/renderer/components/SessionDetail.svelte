<script lang="ts">
  import type { TraceSample } from '../../app/trace';
  import type { SessionSummary, StoredEvent } from '../../store/sessions';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import { count, dateAndTime, duration } from '../format';
  import ConvergenceChart from './ConvergenceChart.svelte';
  import EventList from './EventList.svelte';
  import PointTable from './PointTable.svelte';
  import TimeChart, { type Series } from './TimeChart.svelte';

  const { session, onback }: { session: SessionSummary; onback: () => void } = $props();
  let samples = $state.raw<TraceSample[]>([]);
  let events = $state.raw<StoredEvent[]>([]);

  const OFFSETS: Series[] = [
    { label: 'East', value: ({ offsetM }) => offsetM?.east },
    { label: 'North', value: ({ offsetM }) => offsetM?.north },
    { label: 'Up', value: ({ offsetM }) => offsetM?.up },
  ];
  const INPUTS: Series[] = [
    { label: 'Satellites', value: (sample) => sample.satellitesUsed },
    { label: 'Correction age (s)', value: (sample) => sample.correctionAgeS },
  ];

  void app.task.run(async () => {
    const { id } = session;
    [samples, events] = await Promise.all([api.sessionTrace({ id }), api.sessionEvents({ id })]);
  });
</script>

<section class="panel row spread">
  <div>
    <h1>
      Session of {dateAndTime(session.startedUnixMs)}
      {#if session.simulated}<span class="badge simulated">SIMULATED</span>{/if}
    </h1>
    <p class="quiet">
      {count(session.epochs, 'epoch')}, {session.fixedEpochs} fixed{#if session.timeToFirstFixS !== undefined}, the
        first after {duration(session.timeToFirstFixS)}{/if}.
      {#if !session.simulated}Receiver {session.receiver}, corrections {session.corrections}{/if}
    </p>
  </div>
  <button {@attach (button) => button.focus()} onclick={onback}>All sessions</button>
</section>
{#if session.epochs > 0}
  <div class="charts">
    <ConvergenceChart {samples} />
    <TimeChart title="Metres from the last {session.fixedEpochs > 0 ? 'fix' : 'position'}" {samples} series={OFFSETS} />
    <TimeChart title="Satellites and corrections" {samples} series={INPUTS} />
  </div>
{/if}
<section class="panel stack">
  <h2>Points</h2>
  <PointTable of={{ sessionId: session.id }}>
    {#snippet empty()}<p>No point was measured in this session.</p>{/snippet}
  </PointTable>
</section>
<section class="panel stack" aria-label="Events">
  <h2>Events</h2>
  <EventList {events} />
</section>

<style>
  .charts {
    display: grid;
    flex: none;
    grid-auto-rows: 16rem;
    grid-template-columns: repeat(auto-fit, minmax(22rem, 1fr));
    gap: 0.6rem;
  }

  p {
    overflow-wrap: anywhere;
  }
</style>
