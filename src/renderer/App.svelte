<script lang="ts">
  import { untrack, type Component } from 'svelte';
  import { app, type Screen } from './app.svelte';
  import Failure from './components/Failure.svelte';
  import SessionAlerts from './connect/SessionAlerts.svelte';
  import { places } from './field/places.svelte';
  import JobBar from './JobBar.svelte';
  import { pressShortcut } from './keys';
  import Calibrate from './screens/Calibrate.svelte';
  import Check from './screens/Check.svelte';
  import Connect from './screens/Connect.svelte';
  import Job from './screens/Job.svelte';
  import Live from './screens/Live.svelte';
  import Network from './screens/Network.svelte';
  import Plan from './screens/Plan.svelte';
  import Points from './screens/Points.svelte';
  import Sessions from './screens/Sessions.svelte';
  import Stake from './screens/Stake.svelte';

  /** In the order of their number keys. A screen with `usesPlaces` shows the job's points, and changes none of them. */
  const SCREENS: Record<Screen, { title: string; View: Component; usesPlaces?: true }> = {
    job: { title: 'Job', View: Job },
    connect: { title: 'Connect', View: Connect },
    live: { title: 'Live', View: Live, usesPlaces: true },
    check: { title: 'Check', View: Check, usesPlaces: true },
    stake: { title: 'Stake out', View: Stake, usesPlaces: true },
    plan: { title: 'Plan', View: Plan, usesPlaces: true },
    calibrate: { title: 'Calibrate', View: Calibrate, usesPlaces: true },
    points: { title: 'Points', View: Points },
    sessions: { title: 'Sessions', View: Sessions },
    network: { title: 'Network', View: Network },
  };
  const ORDER = Object.keys(SCREENS) as Screen[];

  const View = $derived(SCREENS[app.screen].View);
  const usesPlaces = $derived(SCREENS[app.screen].usesPlaces);

  $effect(() => {
    void app.lastPointId;
    if (usesPlaces && app.job) untrack(() => places.refresh());
  });

  let main = $state<HTMLElement>();
  // Each screen opens at its top, where the fix status is.
  $effect(() => {
    void app.screen;
    main?.scrollTo(0, 0);
  });

  /** A clicked button does not take the focus, so that Enter still measures and does not press it again. */
  function keepFocus(event: MouseEvent): void {
    if (event.target instanceof Element && event.target.closest('button')) event.preventDefault();
  }

  app.start();
</script>

<svelte:window onkeydown={pressShortcut} onmousedown={keepFocus} />

<header>
  <strong class="name">Trigpoint</strong>
  <nav>
    {#each ORDER as screen, index (screen)}
      <button
        aria-keyshortcuts={index < 9 ? String(index + 1) : undefined}
        aria-current={app.screen === screen}
        onclick={() => (app.screen = screen)}
      >
        {#if index < 9}<kbd aria-hidden="true">{index + 1}</kbd>{/if}
        {SCREENS[screen].title}
      </button>
    {/each}
  </nav>
  {#if app.isMeasuring && !['live', 'check', 'stake'].includes(app.screen)}
    <span class="badge caution">{app.live?.measuring?.state === 'unsaved' ? 'NOT SAVED' : 'Measuring'}</span>
  {/if}
  <span class="badge {app.headline.tone}">{app.headline.word}</span>
</header>
<main class="stack" bind:this={main}>
  <Failure error={app.lost ?? app.task.error} />
  <SessionAlerts />
  <!-- A screen that fails must not freeze the status above it. -->
  {#key app.screen}
    <svelte:boundary onerror={(error) => reportError(error)}>
      {#if app.preferences}<View />{/if}
      {#snippet failed(error, reset)}
        <Failure error="This screen stopped on a defect in Trigpoint ({error}). Saved points are safe." />
        <button onclick={reset}>Open it again</button>
      {/snippet}
    </svelte:boundary>
  {/key}
</main>
<JobBar />

<style>
  :global(body) {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100vh;
  }

  header {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.3rem 0.5rem;
    padding: 0.2rem 0.6rem;
    border-bottom: 1px solid var(--border);
    background: var(--panel);
  }

  .name {
    font-size: 1.05rem;
  }

  nav {
    display: flex;
    flex: 1;
  }

  nav button {
    padding: 0 0.45rem;
    border-color: transparent;
    font-size: 0.95rem;
  }

  nav button[aria-current='true'] {
    color: var(--on-accent);
    background: var(--accent);
  }

  @media (width < 1360px) {
    .name {
      display: none;
    }

    nav {
      flex-wrap: wrap;
    }
  }

  .badge {
    font-size: 1rem;
  }

  main {
    padding: 0.5rem 0.6rem;
    overflow: auto;
  }
</style>
