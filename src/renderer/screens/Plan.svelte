<script lang="ts" module>
  let fromId = $state<string>();
  let toId = $state<string>();
</script>

<script lang="ts">
  import type { NamedPlace } from '../../app/field/job-places';
  import { app } from '../app.svelte';
  import InverseResult from '../field/InverseResult.svelte';
  import { figure } from '../field/lengths';
  import { KIND_WORDS } from '../field/place-words';
  import { places } from '../field/places.svelte';
  import PlanView from '../field/PlanView.svelte';
  import PointPicker from '../field/PointPicker.svelte';
  import { count } from '../format';

  const from = $derived(places.get(fromId));
  const to = $derived(places.get(toId));
  const hasSystem = $derived(app.job?.settings.system !== undefined);

  function pick({ id }: NamedPlace): void {
    if (from && !to) toId = id;
    else [fromId, toId] = [id, undefined];
  }
</script>

{#snippet coordinates(place: NamedPlace | undefined)}
  {#if place && hasSystem}
    <p class="quiet">
      {app.job?.axes.northing[0]}
      {figure(place.northingM)}, {app.job?.axes.easting[0]}
      {figure(place.eastingM)}<br />
      Height {figure(place.heightM)}, {[KIND_WORDS[place.kind], place.code].filter(Boolean).join(', ')}
    </p>
  {/if}
{/snippet}

<div class="with-side">
  <div class="stack">
    <PlanView chosen={[from, to].filter((end) => end !== undefined)} joined onpick={pick} />
    <p class="key quiet">
      <span><b class="control">▲</b> control</span>
      <span><b class="design">+</b> design</span>
      <span><b>●</b> measured</span>
      <span><b class="unfixed">○</b> not fixed</span>
      <span><b class="stake">■</b> as staked</span>
      <span>{count(places.all.length, 'point')}</span>
    </p>
    {#if places.beyondGrid > 0}
      <p class="message caution">Not drawn: {count(places.beyondGrid, 'point')} that the job's grid does not reach.</p>
    {/if}
  </div>
  <section class="panel stack scrolls" aria-label="Distance and bearing">
    <h2>Distance and bearing</h2>
    <div class="row"><PointPicker label="From" shortcut="T" among={places.all} bind:id={fromId} /></div>
    {@render coordinates(from)}
    <div class="row"><PointPicker label="To" shortcut="O" among={places.all} bind:id={toId} /></div>
    {@render coordinates(to)}
    {#if app.job && from && to}
      <InverseResult job={app.job.name} {from} {to} {hasSystem} />
    {:else}
      <p>Choose two points by name, or click them on the plan.</p>
    {/if}
  </section>
</div>

<style>
  .stack {
    gap: 0.3rem;
  }

  .key {
    display: flex;
    gap: 1.2rem;
  }

  .key :last-child:is(span) {
    margin-left: auto;
  }

  .control {
    color: var(--series-2);
  }

  .design {
    color: var(--accent);
  }

  .unfixed {
    color: var(--bad);
  }

  .stake {
    color: var(--good);
  }
</style>
