<script lang="ts">
  import type { LiveView } from '../../app/live-view';
  import type { LinkState, LinkStatus } from '../../links/link';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import EventList from './EventList.svelte';

  const { live }: { live: LiveView } = $props();
  const TONES: Record<LinkState, string> = {
    connecting: 'caution',
    connected: 'good',
    retrying: 'bad',
    closed: 'idle',
  };
</script>

{#snippet link(title: string, { state, text }: LinkStatus, fault?: string)}
  <div>
    <strong>{title}</strong>
    {#if app.lost}
      <span class="badge idle">unknown</span>
    {:else if live.running}
      {#if fault && state === 'connected'}
        <span class="badge caution">connected, with a fault</span>
      {:else}
        <span class="badge {TONES[state]}">{state}</span>
      {/if}
      <p class="quiet">{text}</p>
    {:else}
      <span class="badge idle">closed</span>
    {/if}
  </div>
{/snippet}

<section class="panel stack" aria-label="Links and notices">
  <div class="log stack scrolls">
    {@render link('Receiver', live.links.receiver, live.faults.receiver)}
    {@render link('Corrections', live.links.corrections, live.faults.corrections)}
    <EventList events={live.notices} />
  </div>
  {#if live.running && !live.replay}
    <button onclick={() => app.task.run(() => api.disconnect())}>Stop the session</button>
  {:else if !live.replay}
    <button class="primary" onclick={() => (app.screen = 'connect')}>Connect again</button>
  {/if}
</section>

<style>
  .log {
    flex: 1 1 7rem;
    gap: 0.4rem;
    contain: size;
    overflow-wrap: anywhere;
  }
</style>
