<script lang="ts">
  import type { TimelineEvent } from '../../app/session-review';
  import { stopwatch, timeOfDay } from '../format';

  const { events }: { events: readonly TimelineEvent[] } = $props();
  const LEVELS = { info: ['idle', ''], warning: ['caution', 'Warning:'], error: ['bad', 'Error:'] } as const;
</script>

<section class="panel stack" aria-label="Events">
  <strong>Events</strong>
  <div class="stack scrolls">
    {#each events as { elapsedS, unixMs, level, text }, index (index)}
      <p class="message {LEVELS[level][0]}" title="At {timeOfDay(unixMs)} by the computer's clock">
        <strong>{stopwatch(Math.max(0, elapsedS))} {LEVELS[level][1]}</strong>
        {text}
      </p>
    {:else}
      <p>Nothing was reported.</p>
    {/each}
  </div>
</section>

<style>
  section {
    padding-block: 0.5rem;
  }

  .stack {
    gap: 0.25rem;
  }

  p {
    padding-block: 0.15rem;
    font-size: 0.85rem;
  }
</style>
