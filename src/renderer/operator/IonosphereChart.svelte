<script lang="ts" module>
  import { Chart, Legend, LinearScale, LineController, LineElement, PointElement } from 'chart.js';

  Chart.register(Legend, LinearScale, LineController, LineElement, PointElement);

  const LINES = [
    { label: 'Typical satellite', part: 'medianM', borderDash: [] },
    { label: 'Worst', part: 'worstM', borderDash: [8, 4] },
  ] as const;
  const TICK_STEPS_S = [60, 120, 300, 600, 1800, 3600];
</script>

<script lang="ts">
  import type { IonosphereSample } from '../../links/service/details';
  import { app } from '../app.svelte';
  import { colour } from '../colour';

  const { samples }: { samples: readonly IonosphereSample[] } = $props();
  let canvas: HTMLCanvasElement;
  let chart = $state.raw<Chart<'line', { x: number; y: number }[]>>();

  /** GPS time began at a midnight, as Unix time did. */
  const timeOfDay = (seconds: number | string): string => new Date(1000 * Number(seconds)).toISOString().slice(11, 16);

  $effect(() => {
    void app.theme;
    const [grid, color] = [{ color: colour('rule') }, colour('text')];
    const created = (chart = new Chart(canvas, {
      type: 'line',
      data: { datasets: [] },
      options: {
        animation: false,
        maintainAspectRatio: false,
        events: [],
        plugins: { legend: { align: 'end', labels: { color, boxHeight: 0, padding: 8 } } },
        scales: {
          x: { type: 'linear', grid, ticks: { color, maxRotation: 0, callback: timeOfDay } },
          y: { type: 'linear', beginAtZero: true, grid, ticks: { color, maxTicksLimit: 5 } },
        },
      },
    }));
    return () => created.destroy();
  });

  $effect(() => {
    const axis = chart?.options.scales?.x;
    if (!chart?.canvas || !axis) return;
    const [from, until] = [samples.at(0)?.time ?? 0, samples.at(-1)?.time ?? 0];
    const stepSize = TICK_STEPS_S.find((stepS) => stepS * 7 >= until - from) ?? 3600;
    axis.display = samples.length > 0;
    axis.min = Math.floor(from / stepSize) * stepSize;
    axis.max = Math.max(axis.min + 2 * stepSize, Math.ceil(until / stepSize) * stepSize);
    Object.assign(axis.ticks ?? {}, { stepSize });
    chart.data.datasets = LINES.map(({ label, part, borderDash }, index) => ({
      label,
      data: samples.map((sample) => ({ x: sample.time, y: 1000 * sample[part] })),
      borderColor: colour(`series-${index + 1}`),
      borderDash: [...borderDash],
      borderWidth: 2.5,
      pointRadius: 0,
    }));
    chart.update();
  });
</script>

<figure class="panel chart">
  <figcaption>
    <strong>Ionosphere</strong> <span class="quiet">difference over 10 km in mm, by GPS time</span>
  </figcaption>
  <div><canvas bind:this={canvas} aria-label="Ionosphere"></canvas></div>
</figure>

<style>
  figure {
    min-height: 12rem;
  }
</style>
