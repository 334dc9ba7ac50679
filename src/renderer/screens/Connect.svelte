<script lang="ts">
  import { api } from '../api';
  import { app } from '../app.svelte';
  import AntennaSetting from '../components/AntennaSetting.svelte';
  import ConnectionForm from '../components/ConnectionForm.svelte';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';

  const task = new Task();
  const focus = (button: HTMLElement): void => button.focus();
</script>

<div class="screen stack">
  {#if app.live?.running}
    <section class="panel stack">
      <h1>{app.live.simulated ? 'The demo is running' : 'A session is running'}</h1>
      <p>Stop it to connect to something else. What it has received and measured is already stored.</p>
      <div class="row">
        <button class="primary" onclick={() => (app.screen = 'live')}>Back to the position</button>
        <button disabled={task.busy} onclick={() => task.run(() => api.disconnect())}>Stop the session</button>
      </div>
    </section>
  {:else}
    <section class="panel row spread">
      <div>
        <h1>No receiver at hand?</h1>
        <p>The demo simulates four reference stations and a rover near Perth. It needs no hardware or internet.</p>
      </div>
      <button
        class="primary"
        disabled={task.busy}
        {@attach focus}
        onclick={() => task.run(() => api.startDemo(undefined))}
      >
        Try the demo
      </button>
    </section>
  {/if}
  <Failure error={task.error} />
  {#if !app.live?.running}
    <section class="panel stack">
      <h1>Survey with your receiver</h1>
      <AntennaSetting antenna={app.preferences?.antenna} onchoose={app.setAntenna} />
      <ConnectionForm />
    </section>
  {/if}
</div>

<style>
  .screen {
    width: min(100%, 64rem);
    margin: 0 auto;
  }
</style>
