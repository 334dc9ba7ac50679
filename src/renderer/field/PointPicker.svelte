<script lang="ts">
  import type { NamedPlace } from '../../app/field/job-places';
  import { app } from '../app.svelte';
  import { unit } from './lengths';
  import { KIND_WORDS, markedName } from './place-words';
  import { places } from './places.svelte';

  interface Props {
    label: string;
    /** The chosen point's. */
    id?: string;
    among: readonly NamedPlace[];
    shortcut?: string;
    readonly?: boolean;
  }

  const SHOWN = 7;

  let { label, id = $bindable(), among, shortcut, readonly }: Props = $props();
  const listId = $props.id();
  /** Set while the list is open. */
  let typed = $state<string>();
  let active = $state(0);
  /** Where the rover was when the list opened, so that it does not change order under the surveyor's hand. */
  let from = $state.raw<{ eastingM: number; northingM: number }>();

  const chosen = $derived(places.get(id));
  const awayM = ({ eastingM, northingM }: NamedPlace): number =>
    from ? Math.hypot(eastingM - from.eastingM, northingM - from.northingM) : 0;

  function nearest(): NamedPlace[] {
    let kept: NamedPlace[] = [];
    let farthestM = Infinity;
    for (const place of among) {
      if (awayM(place) >= farthestM) continue;
      kept = [...kept, place].sort((a, b) => awayM(a) - awayM(b)).slice(0, SHOWN);
      if (kept.length === SHOWN) farthestM = awayM(kept[SHOWN - 1]);
    }
    return kept;
  }

  /** The name itself, then names that begin so, then the rest. With nothing typed, the nearest. */
  const matches = $derived.by(() => {
    if (typed === undefined) return [];
    const wanted = typed.trim().normalize().toLowerCase();
    if (wanted === '') return nearest();
    const ranks: NamedPlace[][] = [[], [], []];
    for (const place of among) {
      const name = place.name.toLowerCase();
      if (name.startsWith(wanted)) ranks[name === wanted ? 0 : 1].push(place);
      else if (name.includes(wanted) || place.code.toLowerCase().includes(wanted)) ranks[2].push(place);
    }
    return ranks.flatMap((rank) => rank.slice(0, SHOWN)).slice(0, SHOWN);
  });

  function open(text: string): void {
    if (readonly) return;
    const rover = app.position?.rover;
    from = rover?.ok ? rover : undefined;
    [typed, active] = [text, 0];
  }

  function choose(place: NamedPlace | undefined): void {
    if (!place) return;
    [id, typed] = [place.id, undefined];
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (typed === undefined) return;
    if (event.key === 'Enter') {
      event.preventDefault();
      choose(matches[active]);
      if (typed === undefined) event.currentTarget.blur();
    } else if (event.key === 'Tab' && typed !== '') {
      choose(matches[active]);
    } else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault();
      active = Math.max(0, Math.min(matches.length - 1, active + (event.key === 'ArrowDown' ? 1 : -1)));
    }
  }

  function click(event: MouseEvent, place: NamedPlace): void {
    event.preventDefault();
    choose(place);
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  }
</script>

<div>
  <label data-key={shortcut}>
    {label}
    <input
      role="combobox"
      autocomplete="off"
      spellcheck="false"
      placeholder={chosen ? markedName(chosen) : 'Name or code'}
      aria-keyshortcuts={shortcut}
      aria-expanded={typed !== undefined}
      aria-controls={listId}
      aria-activedescendant={typed === undefined ? undefined : `${listId}-${active}`}
      {readonly}
      value={typed ?? (chosen ? markedName(chosen) : '')}
      oninput={(event) => open(event.currentTarget.value)}
      onfocus={() => open('')}
      onblur={() => (typed = undefined)}
      {onkeydown}
    />
  </label>
  {#if typed !== undefined}
    <ul id={listId} role="listbox">
      {#each matches as place, index (place.id)}
        <li
          id="{listId}-{index}"
          role="option"
          aria-selected={index === active}
          onmousedown={(event) => click(event, place)}
        >
          <strong>{markedName(place)}</strong>
          <span>{[KIND_WORDS[place.kind], place.code].filter(Boolean).join(', ')}</span>
          {#if from}{(awayM(place) / unit().metres).toFixed(1)} {unit().symbol}{/if}
        </li>
      {:else}
        <li>No such point in this job.</li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  div {
    position: relative;
    flex: 1;
    min-width: 0;
  }

  ul {
    position: absolute;
    z-index: 2;
    width: max(100%, 21rem);
    margin-top: 0.3rem;
    border: 2px solid var(--border);
    border-radius: 6px;
    background: var(--panel);
    list-style: none;
  }

  li {
    display: flex;
    gap: 0.6rem;
    padding: 0.35rem 0.6rem;
    white-space: nowrap;
    cursor: pointer;
  }

  li > * {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  span {
    flex: 1;
  }

  li[aria-selected='true'] {
    color: var(--on-accent);
    background: var(--accent);
  }
</style>
