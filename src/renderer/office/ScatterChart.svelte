<script lang="ts">
  import { Chart, ScatterController, type ChartDataset, type PointStyle } from 'chart.js';
  import type { TimelinePoint } from '../../app/session-review';
  import type { TraceSample } from '../../app/trace';
  import type { Enu } from '../../gnss/vector';
  import type { FixStatus } from '../../rover/solution';
  import type { UnitDetails } from '../../survey/coordinates/units';
  import { app } from '../app.svelte';
  import { colour } from '../colour';
  import { STATUS_WORDS } from './session-words';

  Chart.register(ScatterController);

  interface Props {
    title: string;
    unit: UnitDetails;
    samples: readonly TraceSample[];
    points: readonly TimelinePoint[];
  }

  const { title, unit, samples, points }: Props = $props();
  let canvas: HTMLCanvasElement;

  const STYLES: readonly [FixStatus, string, PointStyle][] = [
    ['fixed', 'good', 'circle'],
    ['float', 'series-2', 'cross'],
    ['single', 'bad', 'crossRot'],
  ];
  const LEAST_EXTENT_M = 0.02;

  type Place = { x: number; y: number };
  const placesOf = (items: readonly { offsetM?: Enu }[]): Place[] =>
    items.flatMap(({ offsetM }) =>
      offsetM ? [{ x: offsetM.east / unit.metres, y: offsetM.north / unit.metres }] : [],
    );

  /** Widens one axis until a distance is as long across as it is up, so that a round scatter looks round. */
  function equalScales(chart: Chart, places: readonly Place[]): void {
    const pixels = { x: chart.chartArea.width, y: chart.chartArea.height };
    const axes = (['x', 'y'] as const).map((axis) => {
      const values = places.map((place) => place[axis]);
      const [least, most] = [Math.min(...values), Math.max(...values)];
      return { axis, middle: (least + most) / 2, extent: 1.2 * Math.max(most - least, LEAST_EXTENT_M / unit.metres) };
    });
    const perPixel = Math.max(...axes.map(({ axis, extent }) => extent / pixels[axis]));
    for (const { axis, middle } of axes) {
      const half = (perPixel * pixels[axis]) / 2;
      Object.assign(chart.options.scales?.[axis] ?? {}, { min: middle - half, max: middle + half });
    }
    chart.update();
  }

  $effect(() => {
    void app.theme;
    const color = colour('text');
    const series = (
      label: string,
      data: Place[],
      borderColor: string,
      pointStyle: PointStyle,
    ): ChartDataset<'scatter'> => ({
      label,
      data,
      borderColor,
      backgroundColor: borderColor,
      pointStyle,
      pointRadius: pointStyle === 'circle' ? 1.5 : 3,
    });
    const datasets = [
      {
        ...series('Points', placesOf(points), color, 'triangle'),
        pointRadius: 6,
        rotation: 180,
        backgroundColor: 'transparent',
      },
      ...STYLES.map(([status, name, style]) =>
        series(STATUS_WORDS[status], placesOf(samples.filter((each) => each.status === status)), colour(name), style),
      ),
    ].filter(({ data }) => data.length > 0);
    const axis = {
      grid: { color: colour('rule') },
      ticks: { color, includeBounds: false, maxTicksLimit: 7, maxRotation: 0 },
    };
    const places = placesOf([...samples, ...points]);
    const chart = new Chart(canvas, {
      type: 'scatter',
      data: { datasets },
      options: {
        animation: false,
        maintainAspectRatio: false,
        events: [],
        onResize: () => requestAnimationFrame(fit),
        plugins: { legend: { position: 'right', labels: { color, usePointStyle: true, boxHeight: 7, padding: 8 } } },
        scales: { x: axis, y: { ...axis, afterFit: (scale) => (scale.width = 56) } },
      },
    });
    function fit(): void {
      if (chart.canvas && places.length > 0) equalScales(chart, places);
    }
    fit();
    return () => chart.destroy();
  });
</script>

<figure class="panel chart">
  <figcaption><strong>{title}</strong></figcaption>
  <div><canvas bind:this={canvas} aria-label={title}></canvas></div>
</figure>
