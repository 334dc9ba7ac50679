<script lang="ts">
  import type { BiasStatus } from '../../links/service/details';
  import { duration } from '../format';

  const { biases }: { biases: readonly BiasStatus[] } = $props();

  const VERDICTS = {
    stable: { mark: '✓', words: 'stable', tone: 'good' },
    'rejected-at-0.05': { mark: '?', words: 'doubtful', tone: 'caution' },
    'rejected-at-0.01': { mark: '✗', words: 'drifting', tone: 'bad' },
    'too-short': { mark: '…', words: 'too short to test', tone: 'idle' },
    'one-band': { mark: '–', words: 'on one band only', tone: 'idle' },
  } as const;

  const tally = $derived(
    Object.entries(VERDICTS).flatMap(([verdict, { mark, words }]) => {
      const { length } = biases.filter((bias) => bias.verdict === verdict);
      return length > 0 ? `${mark} ${length} ${words}` : [];
    }),
  );
</script>

<section class="panel stack" aria-label="Bias stability">
  <h2>Phase biases <span class="quiet">{tally.join(', ') || 'none yet'}</span></h2>
  <ul>
    {#each biases as { satellite, band, verdict, lengthS, statistic } (satellite + band)}
      {@const { mark, words, tone } = VERDICTS[verdict]}
      <li
        class="message {tone}"
        title="{words} over {duration(lengthS)}{statistic ? `, test ${statistic.toFixed(2)}` : ''}"
      >
        {satellite} L{band}
        {mark}
      </li>
    {/each}
  </ul>
</section>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(5.6rem, 1fr));
    gap: 0.25rem;
    font-size: 0.85rem;
    list-style: none;
  }

  li {
    padding: 0.1rem 0.3rem;
    white-space: nowrap;
  }

  span {
    font-weight: 400;
  }
</style>
