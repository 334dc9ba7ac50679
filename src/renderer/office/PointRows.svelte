<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import type { TableRow } from '../../app/job-rows';
  import type { SortColumn } from '../../app/point-table';
  import { dateAndTime } from '../format';
  import { axesOf, precisionFigures } from './point-words';
  import type { Selection } from './selection.svelte';

  interface Props {
    page: ApiResult<'pointTable'>;
    selection: Selection;
    onsort: (column: SortColumn) => void;
    onopen: (row: TableRow) => void;
  }

  const { page, selection, onsort, onopen }: Props = $props();
  const axes = $derived(axesOf(page.job));
  const ticked = $derived(selection.size(page.found));
  const WHEN = new Intl.DateTimeFormat([], {
    month: 'short',
    day: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    hourCycle: 'h23',
  });

  function tick({ shiftKey }: MouseEvent, id: string): void {
    selection.toggle(id, shiftKey ? page.rows.map((row) => row.id) : undefined);
  }
</script>

{#snippet heading(column: SortColumn, title: string, isNumber = false)}
  {@const order = page.query.sort !== column ? undefined : page.query.descending ? 'descending' : 'ascending'}
  <th class:number={isNumber} aria-sort={order}>
    <button onclick={() => onsort(column)}>
      {title}{#if order}<span aria-hidden="true">&nbsp;{order === 'ascending' ? '▲' : '▼'}</span>{/if}
    </button>
  </th>
{/snippet}

<table aria-label="Points">
  <thead>
    <tr>
      <th class="tick">
        <input
          type="checkbox"
          aria-label="Select all"
          checked={ticked === page.found}
          indeterminate={ticked > 0 && ticked < page.found}
          onchange={() => selection.setAll(ticked < page.found)}
        />
      </th>
      {@render heading('name', 'Name')}
      {@render heading('code', 'Code and note')}
      {#each axes as { column, title } (column)}{@render heading(column, title, true)}{/each}
      {@render heading('precision', `1σ H / V (${page.job.unit.small.symbol})`, true)}
      {@render heading('pole', `Pole (${page.job.unit.symbol})`, true)}
      {@render heading('time', 'Measured', true)}
      {@render heading('flags', 'Flags and remarks')}
    </tr>
  </thead>
  <tbody>
    {#each page.rows as row (row.id)}
      <tr class:flagged={row.flags.length > 0} class:ticked={selection.has(row.id)}>
        <td class="tick">
          <input
            type="checkbox"
            aria-label="Select {row.name}"
            checked={selection.has(row.id)}
            onclick={(event) => tick(event, row.id)}
          />
        </td>
        <th scope="row" class="name">
          <button aria-label="Correct {row.name}" title={row.name} onclick={() => onopen(row)}>{row.name}</button>
        </th>
        <td class="text" title={row.note}>{row.code} <span class="quiet">{row.note}</span></td>
        {#each axes as { column, show } (column)}<td class="number">{show(row[column])}</td>{/each}
        <td class="number">{precisionFigures(row.horizontalSdM, row.verticalSdM, page.job.unit)}</td>
        <td class="number">{(row.poleHeightM / page.job.unit.metres).toFixed(3)}</td>
        <td class="number" title={dateAndTime(row.measuredUnixMs)}>{WHEN.format(row.measuredUnixMs)}</td>
        <td class="remarks">
          {#if row.simulated}<span class="badge simulated">SIMULATED</span>{/if}
          {#if row.state !== 'in-job'}<span class="badge idle">
              {row.state === 'deleted' ? 'Deleted' : 'Replaced'}
            </span>{/if}
          {#each Map.groupBy(row.flags, ({ word }) => word) as [word, flags] (word)}
            <span class="badge bad" title={flags.map(({ why }) => why).join('\n')}>{word}</span>
          {/each}
          <span class="quiet">{row.remarks.join(' · ')}</span>
        </td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    font-size: 0.88rem;
  }

  :is(th, td) {
    padding: 0.22rem 0.4rem;
  }

  thead th {
    position: sticky;
    top: 0;
    border: 0;
    background: var(--panel);
    box-shadow: inset 0 -2px var(--border);
  }

  th button {
    min-height: 1.5rem;
    padding: 0;
    border: 0;
    border-radius: 0;
    text-align: inherit;
    background: none;
  }

  thead th:last-child {
    padding-left: 0.9rem;
  }

  .tick {
    width: 1.8rem;
  }

  .tick input {
    display: block;
  }

  .name button,
  .text {
    max-width: 11rem;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .name button {
    display: block;
    min-width: 2.5rem;
    max-width: 9rem;
    color: var(--accent);
    text-decoration: underline;
  }

  .remarks {
    padding-left: 0.9rem;
    overflow-wrap: anywhere;
  }

  .badge {
    margin-right: 0.2rem;
  }

  .quiet {
    font-size: 0.82rem;
  }

  .flagged {
    background: var(--bad-wash);
  }

  .ticked {
    background: color-mix(in srgb, var(--accent) 20%, var(--panel));
  }
</style>
