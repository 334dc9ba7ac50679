<script lang="ts">
  import type { SessionReview, Span } from '../../app/session-review';
  import type { TraceSample } from '../../app/trace';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import ConvergenceChart from '../components/ConvergenceChart.svelte';
  import TimeChart, { type Series } from '../components/TimeChart.svelte';
  import ScatterChart from './ScatterChart.svelte';
  import SessionEvents from './SessionEvents.svelte';

  interface Props {
    review: SessionReview;
    span?: Span;
    /** Positions that are metres off would flatten those that differ by millimetres. */
    fixedOnly: boolean;
  }

  const { review, span, fixedOnly }: Props = $props();
  let samples = $state.raw<TraceSample[]>([]);

  const counts = ({ status }: Pick<TraceSample, 'status'>): boolean => !fixedOnly || status === 'fixed';
  const height: Series[] = $derived([
    {
      label: 'Height',
      value: fixedOnly ? (each) => (counts(each) ? each.heightM : undefined) : (each) => each.heightM,
    },
  ]);
  const SATELLITES: Series[] = [{ label: 'Satellites', value: (sample) => sample.satellitesUsed }];
  const AGE: Series[] = [{ label: 'Age', value: (sample) => sample.correctionAgeS }];
  const marks = $derived(
    review.points.filter(({ fromS, untilS }) => !span || (untilS >= span.fromS && fromS <= span.untilS)),
  );
  const origin = $derived(review.summary.fixedEpochs > 0 ? 'last fix' : 'last position');

  $effect(() => {
    const asked = span;
    void app.task.run(async () => {
      const trace = await api.sessionTrace({ id: review.summary.id, span: asked });
      if (asked === span) samples = trace;
    });
  });
</script>

<div class="charts">
  <ConvergenceChart {samples} {marks} />
  <ScatterChart title="Scatter (m from the {origin})" samples={samples.filter(counts)} points={marks.filter(counts)} />
  <TimeChart title="Antenna's ellipsoidal height (m)" {samples} {marks} series={height} scale="fitted" />
  <TimeChart title="Satellites used" {samples} {marks} series={SATELLITES} />
  <TimeChart title="Correction age (s)" {samples} {marks} series={AGE} />
  <SessionEvents events={review.events} />
</div>

<style>
  .charts {
    display: grid;
    flex: none;
    grid-auto-rows: 12.4rem;
    grid-template-columns: repeat(auto-fit, minmax(max(22rem, 30%), 1fr));
    gap: 0.6rem;
  }
</style>
