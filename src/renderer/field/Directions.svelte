<script lang="ts">
  import type { Guidance } from '../../app/field/guidance';
  import type { Aim } from '../../survey/stake-out';
  import { app } from '../app.svelte';
  import Figure from '../components/Figure.svelte';
  import { cutOrFill, figure, isSouthOriented, length } from './lengths';

  const { aim, guidance }: { aim: Aim; guidance: Guidance } = $props();
  const { line, upM } = $derived(guidance);
  /** Only a position that can be measured is ever said to be on the target. */
  const isThere = $derived(guidance.horizontalOk && app.headline.canMeasure);
  const sense = $derived(isSouthOriented() ? -1 : 1);
  const headingDeg = $derived((guidance.bearingDeg + (sense < 0 ? 180 : 0)) % 360);
  const goal = $derived(aim.kind === 'line' && aim.stationM === undefined ? 'line' : 'point');
</script>

<!-- `pastM` is how far the pole is past the target in the direction that `onward` names. -->
{#snippet go(pastM: number, onward: string, back: string)}
  <Figure label={`Go ${pastM > 0 ? back : onward}`} value={length(Math.abs(pastM))} />
{/snippet}

<div class="distance {isThere ? 'good' : 'idle'}" class:there={isThere}>
  <svg viewBox="-20 -20 40 40" aria-hidden="true">
    {#if isThere}
      <path d="M-16 1 -11 -4 -5 3 12 -14 17 -9 -5 13Z" />
    {:else}
      <path transform="rotate({headingDeg})" d="M0 -19 12 -2H4V19H-4V-2H-12Z" />
    {/if}
  </svg>
  <p>
    <strong>{length(guidance.horizontalM)}</strong><br />
    {isThere ? `ON THE ${goal.toUpperCase()}` : `on bearing ${Math.round(headingDeg) % 360}°`}
  </p>
</div>
<dl class="figures">
  {#if aim.kind === 'line' && line}
    <Figure label="Station" value={length(line.stationM)} />
    <Figure
      label={`Offset ${Number(figure(line.offsetM)) < 0 ? 'left' : 'right'}`}
      value={length(Math.abs(line.offsetM))}
    />
    {#if aim.stationM !== undefined}{@render go(line.stationM - aim.stationM, 'forward', 'back')}{/if}
    {@render go(line.offsetM - aim.offsetM, 'right', 'left')}
  {:else}
    {@render go(sense * guidance.northM, 'north', 'south')}
    {@render go(sense * guidance.eastM, 'east', 'west')}
  {/if}
  {#if upM === undefined}
    <Figure label="Cut or fill" value="no height" />
  {:else}
    <Figure label={cutOrFill(upM)} value={length(Math.abs(upM))} />
  {/if}
</dl>
{#if guidance.beyond}
  <p class="message caution">
    You are {guidance.beyond === 'start' ? 'before the start' : 'past the end'} of the line.
  </p>
{/if}
{#if line}<p class="quiet">Left and right are as you face along the line.</p>{/if}
{#if guidance.intended.heightM !== undefined}<p class="quiet">Design height {length(guidance.intended.heightM)}</p>{/if}

<style>
  .distance {
    display: flex;
    align-items: center;
    gap: 0.7rem;
    padding: 0.4rem 0.6rem;
    border-radius: 8px;
    font-weight: 600;
    background: var(--page);
  }

  .there {
    color: var(--on-tone);
    background: var(--tone);
  }

  svg {
    flex: none;
    width: 3.6rem;
    fill: currentcolor;
  }

  strong {
    font-size: 2rem;
    line-height: 1.1;
  }

  .figures :global(dt) {
    color: var(--text);
    font-size: 1.2rem;
  }

  .figures :global(dd) {
    font-size: 1.55rem;
  }
</style>
