<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import Dialog from '../components/Dialog.svelte';
  import { ABSENT } from '../format';

  interface Props {
    table: ApiResult<'listMountpoints'>;
    onchoose: (mount: string) => void;
    onclose: () => void;
  }

  /** Some casters list thousands. */
  const MOST_ROWS = 200;
  const BADGES = { yes: ['good', 'Yes'], doubtful: ['caution', 'Perhaps'], no: ['bad', 'No'] } as const;
  const { table, onchoose, onclose }: Props = $props();
  let sought = $state('');
  let usableOnly = $state(false);

  const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const matches = $derived(
    table.mountpoints.filter(
      ({ mount, identifier, format, usable }) =>
        !(usableOnly && usable === 'no') && plain(`${mount} ${identifier} ${format}`).includes(plain(sought.trim())),
    ),
  );
  const distance = (km?: number): string => (km === undefined ? ABSENT : `${km.toFixed(km < 10 ? 1 : 0)} km`);
</script>

<Dialog title="Mountpoints" {onclose}>
  <div class="row mountpoints">
    <label>
      Find a name or a town <input
        type="search"
        bind:value={sought}
        onkeydown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
    </label>
    <label class="choice"><input type="checkbox" bind:checked={usableOnly} /> Hide those that cannot be used</label>
    <button type="button" onclick={onclose}>Close</button>
  </div>
  <p class="quiet">
    {table.distancesFrom
      ? `Nearest first, from ${table.distancesFrom}.`
      : 'To see the nearest first, press “Check the receiver” or type an approximate position, then list them again.'}
  </p>
  <div class="list scrolls">
    <table aria-label="Offered by the caster">
      <thead>
        <tr><th>Mountpoint</th><th>Place</th><th class="number">Distance</th><th>Format</th><th>Usable</th></tr>
      </thead>
      <tbody>
        {#each matches.slice(0, MOST_ROWS) as entry, index (index)}
          {@const [tone, word] = BADGES[entry.usable]}
          <tr>
            <td><button type="button" onclick={() => (onchoose(entry.mount), onclose())}>{entry.mount}</button></td>
            <td>{entry.identifier}</td>
            <td class="number">{distance(entry.distanceKm)}</td>
            <td title={entry.formatDetails}>{entry.format} <span class="quiet">{entry.systems}</span></td>
            <td><span class="badge {tone}">{word}</span> {entry.verdict}</td>
          </tr>
        {/each}
      </tbody>
    </table>
    {#if table.mountpoints.length === 0}
      <p>The caster lists no mountpoints. If you were given one, type it.</p>
    {:else if matches.length === 0}
      <p>None matches.</p>
    {:else if matches.length > MOST_ROWS}
      <p class="quiet">{matches.length - MOST_ROWS} more are left out. Type part of a name to find one.</p>
    {/if}
  </div>
</Dialog>

<style>
  :global(dialog.panel:has(.mountpoints)) {
    width: 66rem;
  }

  .list {
    height: min(27rem, 58vh);
    overflow-wrap: break-word;
  }

  thead th {
    position: sticky;
    top: 0;
    background: var(--panel);
  }
</style>
