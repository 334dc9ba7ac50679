<script lang="ts">
  import type { TraceSample } from '../../app/trace';
  import TimeChart, { type Series } from './TimeChart.svelte';

  const { samples }: { samples: readonly TraceSample[] } = $props();
  const SERIES: Series[] = [
    { label: 'Horizontal', value: (sample) => sample.horizontalSdM },
    { label: 'Vertical', value: (sample) => sample.verticalSdM },
  ];
</script>

<TimeChart title="Convergence (1σ)" {samples} series={SERIES} scale="precision" />
