<script lang="ts">
  import type { Span } from '../../app/session-review';
  import type { TraceSample } from '../../app/trace';
  import TimeChart, { type Series } from './TimeChart.svelte';

  const { samples, marks }: { samples: readonly TraceSample[]; marks?: readonly Span[] } = $props();
  const SERIES: Series[] = [
    { label: 'Horizontal', value: (sample) => sample.horizontalSdM },
    { label: 'Vertical', value: (sample) => sample.verticalSdM },
  ];
</script>

<TimeChart title="Convergence (1σ)" {samples} {marks} series={SERIES} scale="precision" />
