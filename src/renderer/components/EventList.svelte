<script lang="ts">
  import type { Notice } from '../../app/live-view';
  import { timeOfDay } from '../format';

  const { events }: { events: readonly Notice[] } = $props();
  const TONES = { info: 'idle', warning: 'caution', error: 'bad' } as const;
</script>

<ul>
  {#each events as { unixMs, level, text }, index (index)}
    <li class="message {TONES[level]}">
      {timeOfDay(unixMs)}
      {#if level !== 'info'}<strong>{level === 'error' ? 'Error' : 'Warning'}:</strong>{/if}
      {text}
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    gap: 0.25rem;
    font-size: 0.88rem;
    list-style: none;
  }
</style>
