<script lang="ts">
  import type { SatelliteStatus } from '../../rover/solution';
  import { ABSENT } from '../format';

  const { satellites }: { satellites: readonly SatelliteStatus[] } = $props();

  const HORIZON = 130;
  const COMPASS = { N: [0, -1], E: [1, 0], S: [0, 1], W: [-1, 0] };
  const STRENGTH_DB_HZ = { least: 20, weak: 35, most: 55 } as const;
  const USES = { fixed: 'fixed', used: 'used', unused: 'not used' } as const;

  const sorted = $derived(satellites.toSorted((a, b) => a.satellite.localeCompare(b.satellite)));

  function spot({ azimuthRad, elevationRad }: SatelliteStatus): string {
    const radius = HORIZON * (1 - Math.max(0, elevationRad) / (Math.PI / 2));
    return `translate(${radius * Math.sin(azimuthRad)} ${-radius * Math.cos(azimuthRad)})`;
  }
</script>

<section class="panel" aria-label="Satellites">
  <svg viewBox="-152 -152 304 304" role="img" aria-label="Sky plot">
    <g class="rings">
      {#each [1, 2, 3] as third (third)}<circle r={(HORIZON * third) / 3} />{/each}
      <path d="M{-HORIZON} 0H{HORIZON}M0 {-HORIZON}V{HORIZON}" />
    </g>
    {#each Object.entries(COMPASS) as [name, [x, y]] (name)}
      <text class="compass" x={x * 142} y={y * 142}>{name}</text>
    {/each}
    {#each sorted as status (status.satellite)}
      <g class={status.use} transform={spot(status)}>
        <rect x="-16" y="-9" width="32" height="18" rx="9" />
        <text>{status.satellite}</text>
      </g>
    {/each}
  </svg>
  <div class="strengths">
    <p class="quiet">Signal strength (dB-Hz)</p>
    {#if sorted.length === 0}<p>No satellites to show now.</p>{/if}
    <ul class:many={sorted.length > 13} aria-label="Signal strength">
      {#each sorted as { satellite, strengthDbHz, use } (satellite)}
        {@const { least, weak, most } = STRENGTH_DB_HZ}
        <li title="{satellite} is {USES[use]}">
          <b>{satellite}</b>
          <span class="bar">
            <span
              class:weak={(strengthDbHz ?? 0) < weak}
              style:width="{Math.min(100, Math.max(0, (100 * ((strengthDbHz ?? 0) - least)) / (most - least)))}%"
            ></span>
          </span>
          {strengthDbHz?.toFixed(0) ?? ABSENT}
        </li>
      {/each}
    </ul>
  </div>
  <p class="key quiet">
    {#each Object.entries(USES) as [use, words] (use)}
      <svg class={use} viewBox="-18 -11 36 22"><rect x="-16" y="-9" width="32" height="18" rx="9" /></svg>{words}
    {/each}
  </p>
</section>

<style>
  section {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr) minmax(0, 1fr);
    gap: 0 0.6rem;
    min-height: 14rem;
    padding: 0.4rem 0.6rem;
    contain: size;
  }

  section > svg {
    width: 100%;
    height: 100%;
  }

  .rings {
    fill: none;
    stroke: var(--border);
  }

  text {
    font-size: 12.5px;
    font-weight: 700;
    text-anchor: middle;
    dominant-baseline: central;
    fill: var(--text);
  }

  .compass {
    font-size: 15px;
  }

  rect {
    fill: var(--panel);
    stroke: var(--text);
    stroke-width: 2;
  }

  .fixed rect {
    fill: var(--good);
    stroke: var(--panel);
    stroke-width: 1;
  }

  .fixed text {
    fill: var(--on-good);
  }

  .unused rect {
    stroke: var(--border);
    stroke-width: 1.5;
    stroke-dasharray: 3 3;
  }

  .unused text {
    font-weight: 400;
  }

  .key {
    display: flex;
    align-items: center;
    justify-content: center;
    gap: 0.25rem;
    white-space: nowrap;
  }

  .key svg {
    flex: none;
    width: 1.5rem;
    margin-left: 0.3rem;
  }

  .strengths {
    grid-area: 1 / 2 / 3;
    overflow: auto;
  }

  ul {
    font-size: 0.92rem;
    list-style: none;
  }

  ul.many {
    columns: 3;
    column-gap: 0.7rem;
    column-rule: 1px solid var(--border);
    font-size: 0.78rem;
  }

  li {
    display: flex;
    align-items: center;
    gap: 0.2em;
  }

  b {
    flex: none;
    width: 2.3em;
  }

  .bar {
    flex: 1;
    height: 0.8em;
    background: var(--page);
  }

  .bar span {
    display: block;
    height: 100%;
    background: var(--accent);
  }

  .bar .weak {
    background: var(--bad);
  }
</style>
