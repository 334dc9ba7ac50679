<script lang="ts">
  import type { Span } from '../../app/session-review';
  import type { TraceSample } from '../../app/trace';
  import type { UnitDetails } from '../../survey/coordinates/units';
  import TimeChart, { type Series } from './TimeChart.svelte';

  const { samples, unit, marks }: { samples: readonly TraceSample[]; unit: UnitDetails; marks?: readonly Span[] } =
    $props();
  const inUnit = (sdM: number | undefined): number | undefined => sdM && sdM / unit.metres;
  const SERIES: Series[] = [
    { label: 'Horizontal', value: (sample) => inUnit(sample.horizontalSdM) },
    { label: 'Vertical', value: (sample) => inUnit(sample.verticalSdM) },
  ];
</script>

<TimeChart title="Convergence (1σ)" {samples} {unit} {marks} series={SERIES} scale="precision" />
