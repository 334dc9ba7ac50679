<script lang="ts">
  import type { Component } from 'svelte';
  import { app, type Screen } from './app.svelte';
  import Failure from './components/Failure.svelte';
  import { metres } from './format';
  import { isFreeKey } from './keys';
  import Connect from './screens/Connect.svelte';
  import Live from './screens/Live.svelte';
  import Points from './screens/Points.svelte';
  import Sessions from './screens/Sessions.svelte';

  const SCREENS: Record<Screen, { title: string; View: Component }> = {
    connect: { title: 'Connect', View: Connect },
    live: { title: 'Live', View: Live },
    points: { title: 'Points', View: Points },
    sessions: { title: 'Sessions', View: Sessions },
  };
  const ORDER = Object.keys(SCREENS) as Screen[];

  const View = $derived(SCREENS[app.screen].View);
  const otherTheme = $derived(app.theme === 'light' ? 'dark' : 'light');

  function switchScreen(event: KeyboardEvent): void {
    const screen: Screen | undefined = ORDER[Number(event.key) - 1];
    if (screen && isFreeKey(event, 'input, select')) app.screen = screen;
  }

  /** A clicked button does not take the focus, so that Enter still measures and does not press it again. */
  function keepFocus(event: MouseEvent): void {
    if (event.target instanceof Element && event.target.closest('button')) event.preventDefault();
  }

  app.start();
</script>

<svelte:window onkeydown={switchScreen} onmousedown={keepFocus} />

<header>
  <strong class="name">Trigpoint</strong>
  <nav>
    {#each ORDER as screen, index (screen)}
      <button
        class:primary={app.screen === screen}
        aria-current={app.screen === screen}
        onclick={() => (app.screen = screen)}
      >
        <kbd aria-hidden="true">{index + 1}</kbd>
        {SCREENS[screen].title}
      </button>
    {/each}
  </nav>
  {#if app.live?.simulated && (app.live.running || app.screen === 'live')}<span class="badge simulated">
      SIMULATED DATA
    </span>{/if}
  <span class="badge {app.headline.tone}">{app.headline.word}</span>
  <span>Pole <strong>{metres(app.preferences?.poleHeightM)}</strong></span>
  <button onclick={() => app.task.run(() => app.setPreferences({ theme: otherTheme }))}>
    {otherTheme === 'dark' ? 'Dark' : 'Light'}
  </button>
</header>
<main class="stack">
  <Failure error={app.lost ?? app.task.error} />
  {#if app.preferences}<View />{/if}
</main>

<style>
  :global(body) {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    height: 100vh;
  }

  header {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.3rem 0.9rem;
    padding: 0.35rem 0.8rem;
    border-bottom: 1px solid var(--border);
    background: var(--panel);
  }

  .name {
    font-size: 1.2rem;
  }

  nav {
    display: flex;
    flex: 1;
    gap: 0.4rem;
  }

  kbd {
    font: inherit;
    font-size: 0.8em;
    font-weight: 400;
  }

  .badge {
    font-size: 1rem;
  }

  main {
    padding: 0.6rem 0.8rem;
    overflow: auto;
  }
</style>
