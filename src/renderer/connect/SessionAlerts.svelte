<script lang="ts">
  import { api } from '../api';
  import { app } from '../app.svelte';
  import { dateAndTime } from '../format';
  import { linkFaults, type LinkFault } from './link-faults';
  import ReplaySpeed from './ReplaySpeed.svelte';

  const { live } = $derived(app);
  /** Their own headline may be saying one of the faults already. */
  const WITH_HEADLINE = ['live', 'check', 'stake'];
  const isInHeadline = ({ title, text }: LinkFault): boolean =>
    text === app.headline.remedy ||
    (title === 'Corrections' && app.headline.isPresent && live?.epoch?.reason === 'corrections-old');
  const faults = $derived(
    live?.running && !app.lost
      ? linkFaults(live).filter((fault) => !WITH_HEADLINE.includes(app.screen) || !isInHeadline(fault))
      : [],
  );

  async function close(): Promise<void> {
    await api.disconnect();
    app.screen = 'sessions';
  }
</script>

{#if live?.replay}
  <section class="replay simulated row" aria-label="Replay">
    <p>
      <strong>REPLAY{live.running ? '' : ' ENDED'}</strong>: the session of {dateAndTime(live.replay.startedUnixMs)}.
      This is not where you are now. Heights are the antenna's.
    </p>
    {#if live.running}
      <ReplaySpeed speed={live.replay.speed} onchoose={(speed) => app.task.run(() => api.setReplaySpeed({ speed }))} />
    {/if}
    <button onclick={() => app.task.run(close)}>Close the replay</button>
  </section>
{/if}
{#each faults as { title, text } (title)}
  <p class="message bad" role="alert"><strong>{title}:</strong> {text}</p>
{/each}

<style>
  .replay {
    align-items: center;
    padding: 0.2rem 0.3rem 0.2rem 0.9rem;
    border-radius: 8px;
    background: var(--tone);
  }

  .replay p {
    flex: 1;
    color: var(--on-tone);
  }
</style>
