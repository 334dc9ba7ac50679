<script lang="ts">
  import type { SessionReview, Span } from '../../app/session-review';
  import type { TraceSample } from '../../app/trace';
  import type { UnitDetails } from '../../survey/coordinates/units';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import ConvergenceChart from '../components/ConvergenceChart.svelte';
  import TimeChart, { type Series } from '../components/TimeChart.svelte';
  import ScatterChart from './ScatterChart.svelte';
  import SessionEvents from './SessionEvents.svelte';

  interface Props {
    review: SessionReview;
    unit: UnitDetails;
    span?: Span;
    /** Positions that are metres off would flatten those that differ by millimetres. */
    fixedOnly: boolean;
  }

  const { review, unit, span, fixedOnly }: Props = $props();
  let samples = $state.raw<TraceSample[]>([]);

  const counts = ({ status }: Pick<TraceSample, 'status'>): boolean => !fixedOnly || status === 'fixed';
  const heightOf = ({ heightM }: TraceSample): number | undefined => heightM && heightM / unit.metres;
  const height: Series[] = $derived([
    {
      label: 'Height',
      value: fixedOnly ? (each) => (counts(each) ? heightOf(each) : undefined) : heightOf,
    },
  ]);
  const SATELLITES: Series[] = [{ label: 'Satellites', value: (sample) => sample.satellitesUsed }];
  /** Age is a sawtooth, which over a long time would fill the chart. Its peaks are what matters. */
  const PEAK_SPANS = 60;
  const age: Series[] = $derived.by(() => {
    const spanOf = (index: number): number => Math.floor((index * PEAK_SPANS) / samples.length);
    const peaksS = new Float64Array(PEAK_SPANS);
    samples.forEach(({ correctionAgeS = 0 }, index) => {
      peaksS[spanOf(index)] = Math.max(peaksS[spanOf(index)], correctionAgeS);
    });
    const peakAt = new Map(samples.map((sample, index) => [sample, peaksS[spanOf(index)]]));
    const isDense = samples.length > 3 * PEAK_SPANS;
    const value = (sample: TraceSample): number | undefined =>
      isDense && sample.correctionAgeS !== undefined ? peakAt.get(sample) : sample.correctionAgeS;
    return [{ label: 'Age', value }];
  });
  const hasCorrections = $derived(samples.length === 0 || samples.some((each) => each.correctionAgeS !== undefined));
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
  <ConvergenceChart {unit} {samples} {marks} />
  <ScatterChart
    title="East and north of the {origin} ({unit.symbol})"
    {unit}
    samples={samples.filter(counts)}
    points={marks.filter(counts)}
  />
  <TimeChart title="Antenna's ellipsoidal height ({unit.symbol})" {samples} {marks} series={height} scale="fitted" />
  <TimeChart title="Satellites used" {samples} {marks} series={SATELLITES} />
  <TimeChart
    title={hasCorrections ? 'Correction age, at most (s)' : 'Correction age: none arrived'}
    {samples}
    {marks}
    series={age}
  />
  <SessionEvents events={review.events} />
</div>

<style>
  .charts {
    display: grid;
    flex: none;
    grid-auto-rows: 11.6rem;
    grid-template-columns: repeat(auto-fit, minmax(max(22rem, 30%), 1fr));
    gap: 0.6rem;
  }
</style>
