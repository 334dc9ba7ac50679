<script lang="ts">
  import type { NetworkView } from '../../app/network-desk';
  import type { MapPlace } from '../../links/service/coverage-map';
  import { app } from '../app.svelte';
  import { colour } from '../colour';
  import { stationWord } from './words';

  const { view }: { view: NetworkView } = $props();

  const SIZE = { width: 520, height: 390 };
  const ZONES = [
    { belowM: 0.01, wash: 'good-wash', label: 'under 1 cm' },
    { belowM: 0.02, wash: 'caution-wash', label: 'under 2 cm' },
    { belowM: 0.05, wash: 'bad-wash', label: 'under 5 cm' },
  ];
  /** More names than this would cover each other, so only those of faulty stations are written. */
  const MOST_NAMES = 25;

  let canvas: HTMLCanvasElement;
  const coverage = $derived(view.details?.coverage);
  const perM = $derived(SIZE.width / (coverage?.widthM ?? 1));
  const scaleKm = $derived([500, 200, 100, 50, 20, 10].find((km) => 1000 * km * perM < SIZE.width / 3) ?? 5);

  const at = ({ eastM, northM }: MapPlace): string =>
    `translate(${SIZE.width / 2 + eastM * perM} ${SIZE.height / 2 - northM * perM})`;

  function between(grid: readonly (readonly number[])[], x: number, y: number): number {
    const [across, down] = [(x / SIZE.width) * (grid[0].length - 1), (y / SIZE.height) * (grid.length - 1)];
    const [column, row] = [Math.floor(across), Math.floor(down)];
    const along = (values: readonly number[]): number =>
      values[column] + (values[column + 1] - values[column]) * (across - column);
    return along(grid[row]) + (along(grid[row + 1]) - along(grid[row])) * (down - row);
  }

  $effect(() => {
    void app.theme;
    const [context, grid] = [canvas.getContext('2d'), coverage?.sdM ?? []];
    context?.clearRect(0, 0, SIZE.width, SIZE.height);
    if (!context || grid.length === 0) return;
    // From the widest zone inward, each as runs of pixels.
    for (const { belowM, wash } of ZONES.toReversed()) {
      context.fillStyle = colour(wash);
      for (let y = 0; y < SIZE.height; y++) {
        for (let x = 0, from = 0; x <= SIZE.width; x++) {
          if (x < SIZE.width && between(grid, x, y) < belowM) continue;
          if (x > from) context.fillRect(from, y, x - from, 1);
          from = x + 1;
        }
      }
    }
  });
</script>

<figure class="panel stack">
  <div class="map">
    <canvas bind:this={canvas} {...SIZE}></canvas>
    <svg
      viewBox="0 0 {SIZE.width} {SIZE.height}"
      role="img"
      aria-label="Map of the stations, their coverage and the rovers"
    >
      {#if coverage}
        {#each view.rovers as { place }, index (index)}
          {#if place}<circle r="5" transform={at(place)} />{/if}
        {/each}
        {#each view.health.stations as station, index (station.name)}
          {@const { word, tone } = stationWord(station)}
          <g class={tone} transform={at(coverage.stations[index])}>
            <path class="station" d="M0 -9 8 6 -8 6z" />
            {#if tone !== 'good'}
              <text y="22">{station.name}: {word.toLowerCase()}</text>
            {:else if view.health.stations.length <= MOST_NAMES}
              <text y="22">{station.name}</text>
            {/if}
          </g>
        {/each}
        <path class="rule" d="M14 {SIZE.height - 18} v6 h{1000 * scaleKm * perM} v-6" />
        <text x={14 + 500 * scaleKm * perM} y={SIZE.height - 20}>{scaleKm} km</text>
        <text x={SIZE.width - 24} y="22">N ↑</text>
      {/if}
    </svg>
  </div>
  <figcaption class="quiet">
    <span>Expected error of the corrections:</span>
    {#each ZONES as { wash, label } (wash)}<span><i class={wash}></i>{label}</span>{/each}
    <span>▲ station</span><span><b>●</b> rover</span>
  </figcaption>
</figure>

<style>
  .map {
    display: grid;
    border: 1px solid var(--rule);
  }

  .map > * {
    grid-area: 1 / 1;
    width: 100%;
  }

  text {
    font-size: 14px;
    font-weight: 700;
    text-anchor: middle;
    fill: var(--text);
  }

  .station {
    fill: var(--tone);
    stroke: var(--text);
  }

  .rule {
    fill: none;
    stroke: var(--text);
    stroke-width: 2;
  }

  circle {
    fill: var(--accent);
    stroke: var(--panel);
  }

  b {
    color: var(--accent);
  }

  figcaption {
    display: flex;
    flex-wrap: wrap;
    gap: 0.1rem 0.7rem;
  }

  figcaption > :first-child {
    width: 100%;
  }

  i {
    display: inline-block;
    width: 1em;
    height: 1em;
    margin-right: 0.25em;
    border: 1px solid var(--border);
    vertical-align: -0.15em;
  }

  .good-wash {
    background: var(--good-wash);
  }

  .caution-wash {
    background: var(--caution-wash);
  }

  .bad-wash {
    background: var(--bad-wash);
  }
</style>
