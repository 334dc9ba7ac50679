<script lang="ts">
  import { api } from '../api';
  import { app } from '../app.svelte';
  import Failure from '../components/Failure.svelte';
  import ConnectionForm from '../connect/ConnectionForm.svelte';
  import NmeaPanel from '../connect/NmeaPanel.svelte';
  import { Task } from '../task.svelte';

  const task = new Task();
  const focus = (button: HTMLElement): void => button.focus({ preventScroll: true });
  const running = $derived(app.live?.running && !app.live.replay ? app.live : undefined);
</script>

<div class="screen stack">
  {#if running}
    <section class="panel stack">
      <h1>{running.simulated ? 'The demo is running' : 'A session is running'}</h1>
      {#if !running.simulated}
        <p><strong>Receiver:</strong> {running.links.receiver.text}</p>
        <p><strong>Corrections:</strong> {running.links.corrections.text}</p>
      {/if}
      <p>Stop it to connect to something else. What it has received and measured is already stored.</p>
      <div class="row">
        <button class="primary" onclick={() => (app.screen = 'live')}>Back to the position</button>
        <button disabled={task.busy} onclick={() => task.run(() => api.disconnect())}>Stop the session</button>
      </div>
    </section>
  {:else}
    <ConnectionForm />
  {/if}
  <Failure error={task.error} />
  <div class="others">
    {#if !running}
      <section class="panel row spread">
        <div>
          <h2>No receiver at hand?</h2>
          <p class="quiet">The demo simulates a network and a rover near Perth.</p>
        </div>
        <button disabled={task.busy} {@attach focus} onclick={() => task.run(() => api.startDemo(undefined))}>
          Try the demo
        </button>
      </section>
    {/if}
    <NmeaPanel />
  </div>
</div>

<style>
  .screen {
    width: min(100%, 84rem);
    margin: 0 auto;
  }

  .others {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(21rem, 1fr));
    gap: 0.6rem;
  }
</style>
