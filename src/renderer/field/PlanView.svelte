<script lang="ts">
  import { untrack } from 'svelte';
  import type { NamedPlace } from '../../app/field/job-places';
  import { app } from '../app.svelte';
  import { count } from '../format';
  import { isSouthOriented, unit } from './lengths';
  import { places } from './places.svelte';
  import { PlanMap, type Overlay } from './plan-map';
  import { scaleBar } from './scale-bar';

  interface Props extends Omit<Overlay, 'rover'> {
    /** Whether the plan starts by following the rover, or by showing the whole job. */
    follows?: boolean;
    onpick?: (place: NamedPlace) => void;
  }

  const { chosen, joined, goal, follows = false, onpick }: Props = $props();
  let target: HTMLElement;
  let map = $state.raw<PlanMap>();
  let following = $derived(follows);
  let hidden = $state(0);
  let metresPerPx = $state<number>();

  const ORDER = ['control', 'stake', 'measured', 'design'];
  const drawn = $derived(ORDER.flatMap((wanted) => places.all.filter(({ kind }) => kind === wanted)));
  const rover = $derived(app.position?.rover?.ok && app.live?.running ? app.position.rover : undefined);
  const hasRover = $derived(rover !== undefined);
  const southOriented = $derived(isSouthOriented());
  const theme = $derived(app.theme);
  /** Away from the rover, all that is known is which way the grid's axis points. */
  const northDeg = $derived(rover ? rover.trueNorthDeg + (southOriented ? 180 : 0) : 0);

  const fitAll = (): void => map?.fit(rover ? [...drawn, rover] : drawn);

  function showAll(): void {
    following = false;
    fitAll();
  }

  $effect(() => {
    void theme;
    const created = new PlanMap(target, {
      southOriented,
      onHidden: (count) => (hidden = count),
      onScale: (scale) => (metresPerPx = scale),
      onPick: (place) => onpick?.(place),
      onDrag: () => (following = false),
    });
    map = created;
    return () => created.close();
  });

  $effect(() => map?.show(drawn));

  $effect(() => {
    void [map, places.loaded, hasRover];
    untrack(() => (following && rover ? map?.zoomToFollow() : fitAll()));
  });

  $effect(() => {
    const { tone, isPresent } = app.headline;
    map?.draw({ chosen, joined, goal, rover: rover && { place: rover, tone, isPresent } });
    if (!following || !rover) return;
    if (goal) map?.closeIn(goal.place, rover, goal.toleranceM);
    else map?.keepInView(rover);
  });

  function zoom(steps: number): void {
    if (goal) following = false;
    map?.zoom(steps);
  }
</script>

<figure class="panel" aria-label="Plan">
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (OpenLayers moves the plan by the arrow keys while it has the focus) -->
  <div class="map" tabindex="0" role="application" aria-label="Plan, moved by the arrow keys" bind:this={target}></div>
  <div class="tools">
    <button aria-label="Zoom in" aria-keyshortcuts="+ =" onclick={() => zoom(1)}>+</button>
    <button aria-label="Zoom out" aria-keyshortcuts="-" onclick={() => zoom(-1)}>−</button>
    <button aria-keyshortcuts="Z" onclick={showAll}><kbd aria-hidden="true">Z</kbd> All</button>
    {#if rover}
      <button aria-keyshortcuts="F" aria-pressed={following} onclick={() => (following = !following)}>
        <kbd aria-hidden="true">F</kbd> Follow
      </button>
    {/if}
  </div>
  <svg class="north" viewBox="-30 -30 60 60" role="img" aria-label={rover ? 'True north' : 'Grid north'}>
    <g transform="rotate({northDeg})">
      <path d="M0 -10 9 20 0 13 -9 20Z" />
      <text y="-14">{rover ? 'N' : 'Grid N'}</text>
    </g>
  </svg>
  {#if metresPerPx}
    {@const { label, widthPx } = scaleBar(metresPerPx, unit())}
    <p class="scale" role="img" aria-label="Scale bar of {label}" style:width="{widthPx}px">{label}</p>
  {/if}
  {#if hidden > 0}<p class="hidden quiet">Zoom in for {count(hidden, 'more point')}</p>{/if}
  {#if !places.loaded && places.arrived > 0}
    <p class="nothing">Reading the job: {count(places.arrived, 'point')} so far…</p>
  {:else if places.loaded && drawn.length === 0 && !rover}
    <p class="nothing">Nothing to draw yet. Import control or design points, or connect and measure.</p>
  {/if}
</figure>

<style>
  figure {
    position: relative;
    flex: 1;
    min-height: 12rem;
    padding: 0;
    overflow: hidden;
  }

  figure > * {
    position: absolute;
  }

  .map {
    inset: 0;
    outline-offset: -3px;
  }

  .tools {
    top: 0.4rem;
    left: 0.4rem;
    display: flex;
    flex-wrap: wrap;
    gap: 0.3rem;
    max-width: calc(100% - 4.4rem);
  }

  .tools button {
    min-width: 2.2rem;
    min-height: 2.2rem;
    padding: 0 0.5rem;
  }

  .north {
    top: 0.3rem;
    right: 0.3rem;
    width: 3.6rem;
    font-size: 15px;
    font-weight: 700;
    text-anchor: middle;
    fill: var(--text);
    stroke: var(--panel);
    stroke-width: 4;
    paint-order: stroke;
  }

  .hidden {
    right: 0;
    bottom: 0;
    padding: 0.2rem 0.5rem;
    background: var(--panel);
  }

  .nothing {
    inset: 45% 2rem auto;
    text-align: center;
  }

  .scale {
    position: absolute;
    bottom: 0.4rem;
    left: 0.5rem;
    box-sizing: border-box;
    white-space: nowrap;
    background: var(--panel);
    border: solid var(--text);
    border-width: 0 2px 3px;
    font-size: 0.88rem;
    font-weight: 600;
    text-align: center;
  }
</style>
