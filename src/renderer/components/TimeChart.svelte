<script lang="ts" module>
  import { Chart, Legend, LinearScale, LineController, LineElement, LogarithmicScale, PointElement } from 'chart.js';
  import type { TraceSample } from '../../app/trace';

  Chart.register(Legend, LinearScale, LineController, LineElement, LogarithmicScale, PointElement);
  Chart.defaults.font = { ...Chart.defaults.font, family: 'system-ui, sans-serif', size: 14 };

  export interface Series {
    readonly label: string;
    readonly value: (sample: TraceSample) => number | undefined;
  }

  /** Lines differ by dash as well as by colour. */
  const DASHES = [[], [8, 4], [2, 3]];
  const TICK_STEPS_S = [5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200];
</script>

<script lang="ts">
  import type { Span } from '../../app/session-review';
  import type { UnitDetails } from '../../survey/coordinates/units';
  import { app } from '../app.svelte';
  import { colour } from '../colour';
  import { stopwatch } from '../format';

  interface Props {
    title: string;
    samples: readonly TraceSample[];
    series: readonly Series[];
    /** `precision` is logarithmic, from 0.001 to 10 m or from 0.01 to 100 ft. `linear` takes in zero, and `fitted` need not. */
    scale?: 'precision' | 'linear' | 'fitted';
    /** Of a `precision` scale, whose series are in it. */
    unit?: UnitDetails;
    /** When points were measured. Only a stored session has them, and its time axis needs no room to grow. */
    marks?: readonly Span[];
  }

  const { title, samples, series, scale = 'linear', unit, marks }: Props = $props();
  let canvas: HTMLCanvasElement;
  let chart = $state.raw<Chart<'line', { x: number; y: number }[]>>();

  /** For each sample, whether the data stops after it. Neither a line nor the shading crosses such a gap. */
  const endsRun = $derived.by(() => {
    const stepsS = samples.slice(1).map(({ elapsedS }, index) => elapsedS - samples[index].elapsedS);
    const usualS = stepsS.toSorted((a, b) => a - b)[stepsS.length >> 1];
    const visibleS = stepsS.reduce((sum, stepS) => sum + stepS, 0) / 200;
    return [...stepsS.map((stepS) => stepS > Math.max(3 * usualS, visibleS)), true];
  });

  function shadeFixed({ ctx, chartArea, scales }: Chart): void {
    const pixel = (index: number): number => Math.round(scales.x.getPixelForValue(samples[index].elapsedS));
    ctx.fillStyle = colour('good-wash');
    samples.forEach(({ status }, index) => {
      if (status !== 'fixed' || endsRun[index]) return;
      ctx.fillRect(pixel(index), chartArea.top, pixel(index + 1) - pixel(index), chartArea.height);
    });
  }

  function drawMarks({ ctx, chartArea: { left, right, top }, scales }: Chart): void {
    ctx.fillStyle = colour('text');
    for (const { fromS, untilS } of marks ?? []) {
      const x = scales.x.getPixelForValue((fromS + untilS) / 2);
      if (x >= left && x <= right) ctx.fill(new Path2D(`M${x - 4} ${top - 7} h8 l-4 7z`));
    }
  }

  function create(): NonNullable<typeof chart> {
    const [grid, color] = [{ color: colour('rule') }, colour('text')];
    const decade = (value: number | string): string | null =>
      Number.isInteger(Math.log10(Number(value))) ? `${value} ${unit?.symbol}` : null;
    return new Chart(canvas, {
      type: 'line',
      data: { datasets: [] },
      plugins: [{ id: 'shade-fixed', beforeDraw: shadeFixed, afterDraw: drawMarks }],
      options: {
        animation: false,
        maintainAspectRatio: false,
        events: [],
        plugins: { legend: { display: series.length > 1, align: 'end', labels: { color, boxHeight: 0, padding: 8 } } },
        scales: {
          x: { type: 'linear', grid, ticks: { color, maxRotation: 0, callback: (value) => stopwatch(Number(value)) } },
          y:
            scale === 'precision'
              ? {
                  type: 'logarithmic',
                  ...(unit?.metres === 1 ? { min: 0.001, max: 10 } : { min: 0.01, max: 100 }),
                  grid,
                  ticks: { color, autoSkip: false, callback: decade },
                }
              : {
                  type: 'linear',
                  beginAtZero: scale === 'linear',
                  grace: '5%',
                  grid,
                  ticks: { color, maxTicksLimit: 6 },
                },
        },
      },
    });
  }

  $effect(() => {
    void app.theme;
    const created = (chart = create());
    return () => created.destroy();
  });

  $effect(() => {
    const axis = chart?.options.scales?.x;
    if (!chart?.canvas || !axis) return;
    const [fromS, untilS] = [samples.at(0)?.elapsedS ?? 0, samples.at(-1)?.elapsedS ?? 0];
    const stepSize = TICK_STEPS_S.find((stepS) => stepS * 7 >= untilS - fromS) ?? (untilS - fromS) / 7;
    axis.min = Math.floor(fromS / stepSize) * stepSize;
    axis.max = Math.max(axis.min + 30, Math.ceil(untilS / stepSize) * stepSize);
    if (marks && untilS > fromS) [axis.min, axis.max] = [fromS, untilS];
    Object.assign(axis.ticks ?? {}, { stepSize, includeBounds: false, autoSkipPadding: 12 });
    chart.data.datasets = series.map(({ label, value }, index) => ({
      label,
      data: samples.flatMap((sample, at) => {
        const point = { x: sample.elapsedS, y: value(sample) ?? NaN };
        return endsRun[at] ? [point, { ...point, y: NaN }] : [point];
      }),
      borderColor: colour(`series-${index + 1}`),
      borderDash: DASHES[index],
      borderWidth: marks ? 1.8 : 2.5,
      pointRadius: 0,
    }));
    chart.update();
  });
</script>

<figure class="panel chart">
  <figcaption>
    <strong>{title}</strong>
    {#if !marks}<span class="quiet">fixed is shaded</span>{/if}
  </figcaption>
  <div><canvas bind:this={canvas} aria-label={title}></canvas></div>
</figure>

<style>
  figure {
    min-height: 10.5rem;
  }
</style>
