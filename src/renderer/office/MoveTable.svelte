<script lang="ts">
  import type { ReprocessResult } from '../../app/reprocess';
  import type { UnitDetails } from '../../survey/coordinates/units';
  import type { Quality } from '../../survey/reprocessing';
  import { ABSENT, count, duration } from '../format';
  import { sdFigures, signedIn } from './point-words';
  import { shareFixed, STATUS_TONES, STATUS_WORDS } from './session-words';

  let {
    result,
    unit,
    chosen = $bindable(),
  }: { result: ReprocessResult; unit: UnitDetails; chosen: string[] } = $props();
  const { before, after, moves, notices } = $derived(result);
  const possible = $derived(moves.filter((move) => move.after).map(({ id }) => id));
  const doubted = $derived(moves.filter(({ doubt }) => doubt));
  const listed = $derived([...doubted, ...moves.filter(({ doubt }) => !doubt)]);
  const AXES = ['north', 'east', 'up'] as const;
</script>

{#snippet quality(of: Quality | undefined)}
  <td class="quality">
    {#if of}<span class="badge {STATUS_TONES[of.status]}">{STATUS_WORDS[of.status]}</span>
      {sdFigures(of.sdM, unit)}{:else}{ABSENT}{/if}
  </td>
{/snippet}

<p>
  Solved again, <strong>{shareFixed(after)}</strong> of the epochs are fixed{#if after.timeToFirstFixS !== undefined},
    the first after {duration(after.timeToFirstFixS)}{/if}. In the field, {shareFixed(before)} were.
  {#if moves.length === 0}
    No point was measured in this session.
  {:else if doubted.length > 0}
    <strong>{count(doubted.length, 'point')} in doubt</strong>, listed first and not ticked.
  {/if}
</p>
<div class="scrolls stack">
  {#if moves.length > 0}
    <table aria-label="Moves">
      <thead>
        <tr>
          <th>
            <input
              type="checkbox"
              aria-label="Accept all"
              checked={chosen.length > 0 && chosen.length === possible.length}
              onchange={({ currentTarget }) => (chosen = currentTarget.checked ? possible : [])}
            />
          </th>
          <th>Point</th>
          <th>Now, 1σ H / V ({unit.small.symbol})</th>
          <th>After, 1σ H / V ({unit.small.symbol})</th>
          {#each AXES as axis (axis)}<th class="number">Δ {axis} ({unit.symbol})</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each listed as move (move.id)}
          <tr class:doubted={move.doubt}>
            <td>
              <input
                type="checkbox"
                aria-label="Accept {move.name}"
                disabled={!move.after}
                value={move.id}
                bind:group={chosen}
              />
            </td>
            <th scope="row">{move.name}</th>
            {@render quality(move.before)}
            {@render quality(move.after)}
            {#each AXES as axis (axis)}<td class="number">
                {move.shiftM ? signedIn(unit, move.shiftM[axis]) : ABSENT}
              </td>{/each}
          </tr>
          {#if move.doubt}
            <tr class="doubt">
              <td></td>
              <td colspan="6">{move.doubt}</td>
            </tr>
          {/if}
        {/each}
      </tbody>
    </table>
  {/if}
</div>
{#if notices.length > 0}
  <div class="scrolls stack notices">
    {#each notices as notice (notice)}<p class="message caution">{notice}</p>{/each}
  </div>
{/if}

<style>
  .scrolls {
    max-height: 44vh;
  }

  .notices {
    gap: 0.25rem;
    max-height: 22vh;
    font-size: 0.88rem;
  }

  thead th {
    position: sticky;
    top: 0;
    background: var(--panel);
  }

  input {
    display: block;
  }

  .quality {
    white-space: nowrap;
  }

  .doubted,
  .doubt {
    background: var(--caution-wash);
  }

  .doubted > :global(*) {
    border-bottom: 0;
  }

  .doubt td {
    padding-top: 0;
    font-size: 0.85rem;
  }
</style>
