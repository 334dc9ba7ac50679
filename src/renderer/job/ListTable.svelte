<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import type { JobView } from '../../app/api/jobs';
  import type { Role } from '../../survey/point-list/columns';

  interface Props {
    rows: ApiResult<'previewPointList'>['rows'];
    roles: readonly Role[];
    headings?: readonly string[];
    axes: JobView['axes'];
    onroles: (roles: Role[]) => void;
  }

  const { rows, roles, headings, axes, onroles }: Props = $props();
  const titles = $derived<Record<Role, string>>({
    name: 'Name',
    ...axes,
    height: 'Height',
    code: 'Code',
    note: 'Note',
    ignore: 'Leave out',
  });

  /** A role that another column has is traded with it, so that there are never two northings. */
  function assign(column: number, role: Role): void {
    const isShared = role === 'ignore' || role === 'note';
    onroles(roles.map((each, index) => (index === column ? role : each === role && !isShared ? roles[column] : each)));
  }
</script>

<div class="scrolls">
  <table>
    <thead>
      <tr>
        <th class="number">Line</th>
        {#each roles as role, column (column)}
          <th>
            <select aria-label="Column {column + 1}" bind:value={() => role, (chosen) => assign(column, chosen)}>
              {#each Object.entries(titles) as [value, title] (value)}<option {value}>{title}</option>{/each}
            </select>
            {#if headings}<span class="quiet">{headings[column]}</span>{/if}
          </th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each rows as { line, cells, isBad } (line)}
        <tr class:isBad>
          <td class="number">{isBad ? '✗' : ''} {line}</td>
          {#each roles as role, column (column)}<td class:unused={role === 'ignore'}>{cells[column]}</td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  .scrolls {
    min-height: 8rem;
  }

  thead {
    position: sticky;
    top: 0;
    background: var(--panel);
  }

  th:first-child {
    width: 4rem;
  }

  span {
    margin-left: 0.3rem;
    font-weight: 400;
  }

  td {
    padding-block: 0.15rem;
  }

  .isBad {
    background: var(--bad-wash);
  }

  .unused {
    color: var(--quiet);
    text-decoration: line-through;
  }
</style>
