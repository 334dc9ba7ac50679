<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import type { ApiResult } from '../../app/api';
  import type { PointChoice } from '../../app/api/point-table';
  import type { TableRow } from '../../app/job-rows';
  import type { SortColumn, TableView } from '../../app/point-table';
  import type { Change } from '../../store/point-changes';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import Failure from '../components/Failure.svelte';
  import { latestOnly } from '../latest';
  import { Task } from '../task.svelte';
  import BulkDialog from './BulkDialog.svelte';
  import HistoryDialog from './HistoryDialog.svelte';
  import { count } from '../format';
  import PointDialog from './PointDialog.svelte';
  import PointRows from './PointRows.svelte';
  import { Selection } from './selection.svelte';

  interface Props {
    job: string;
    /** Only this session's points. */
    sessionId?: string;
    /** A change that was just made elsewhere, to offer to undo. */
    change?: Change;
    heading: Snippet;
  }

  const PAGE = 100;
  const VIEW_TITLES: Record<TableView, string> = { all: 'All', flagged: 'Flagged', removed: 'Deleted or replaced' };
  const NONE: Record<TableView, string> = {
    all: 'There are no points here yet. On the Live screen, wait for FIXED and press Enter.',
    flagged: "Every point is within the job's tolerances.",
    removed: 'No point has been deleted or replaced.',
  };

  let { job, sessionId, change, heading }: Props = $props();
  const filter = $state({ view: 'all' as TableView, search: '' });
  let order = $state.raw({ sort: 'time' as SortColumn, descending: true });
  let page = $state.raw<ApiResult<'pointTable'>>();
  let opened = $state.raw<TableRow>();
  let dialog = $state<'bulk' | 'history'>();
  let section: HTMLElement;
  let scroller = $state<HTMLElement>();
  const [loading, acting, selection] = [new Task(), new Task(), new Selection()];
  const ticked = $derived(page ? selection.size(page.found) : 0);

  const loadLatest = latestOnly(async (offset: number) => {
    const loaded = await api.pointTable({ query: { job, sessionId, ...filter, ...order }, offset, limit: PAGE });
    if (JSON.stringify([loaded.query, loaded.offset]) !== JSON.stringify([page?.query, page?.offset])) {
      scroller?.scrollTo({ top: 0 });
    }
    const isOtherSet = loaded.query.view !== page?.query.view || loaded.query.search !== page.query.search;
    if (isOtherSet) selection.setAll(false);
    page = loaded;
  });
  const load = (offset = page?.offset ?? 0): void => void loading.run(() => loadLatest(offset));

  $effect(() => {
    void [filter.view, filter.search, order];
    untrack(() => load(0));
  });
  $effect(() => {
    if (app.savedPointId) untrack(load);
  });
  // svelte-ignore state_referenced_locally (only a change that it was opened with is scrolled to)
  let mustShow = change !== undefined;
  $effect(() => {
    if (!page || !mustShow) return;
    mustShow = false;
    section.scrollIntoView();
  });

  function changed(made: Change | undefined): void {
    change = made ?? change;
    selection.setAll(false);
    load();
  }

  const choice = (): PointChoice => (page ? selection.choice(page.query, page.found) : { job, ids: [] });
  const act = (work: () => Promise<Change | undefined>): Promise<void> => acting.run(async () => changed(await work()));
  const sortBy = (sort: SortColumn): unknown =>
    (order = { sort, descending: order.sort === sort && !order.descending });
</script>

<section class="panel stack" class:fills={!sessionId} bind:this={section}>
  {@render heading()}
  <div class="row spread tools">
    <input
      type="search"
      aria-label="Search"
      placeholder="Search names, codes, notes, flags"
      bind:value={filter.search}
    />
    {#each Object.entries(VIEW_TITLES) as [view, title] (view)}
      <label class="choice">
        <input type="radio" value={view} bind:group={filter.view} />
        {title}
        {#if page}({page.counts[view as TableView].toLocaleString('en')}){/if}
      </label>
    {/each}
    <span class="gap"></span>
    <button onclick={() => (dialog = 'history')}>History…</button>
  </div>
  <Failure error={acting.error ?? loading.error} />
  {#if !page}
    {#if loading.busy}<p>Working out the coordinates…</p>{/if}
  {:else if page.found === 0}
    <p class="none">
      {page.query.search ? `Nothing matches “${page.query.search}”.` : NONE[page.query.view]}
    </p>
  {:else}
    <div class="scrolls" aria-busy={loading.busy} bind:this={scroller}>
      <PointRows {page} {selection} onsort={sortBy} onopen={(row) => (opened = row)} />
    </div>
  {/if}
  <div class="row spread tools">
    {#if ticked > 0}
      <strong>{count(ticked, 'point')} selected</strong>
      <button class="primary" onclick={() => (dialog = 'bulk')}>Edit…</button>
      {#if page?.query.view === 'removed'}
        <button disabled={acting.busy} onclick={() => act(() => api.restorePoints(choice()))}>Restore</button>
      {:else}
        <button disabled={acting.busy} onclick={() => act(() => api.deletePoints(choice()))}>Delete</button>
      {/if}
    {:else if change}
      {@const { id, summary, undoes } = change}
      <p class="message good" role="status">{summary}.</p>
      <button disabled={acting.busy} onclick={() => act(() => api.undoChange({ id }))}>
        {undoes && summary.startsWith('Undone') ? 'Redo' : 'Undo'}
      </button>
    {:else if page?.found}
      <p class="quiet">Press a name to see or correct its point. Tick points to edit or delete several.</p>
    {/if}
    <span class="gap"></span>
    {#if page && page.found > PAGE}
      {@const { offset, found } = page}
      <span class="range">
        {(offset + 1).toLocaleString('en')} to {Math.min(offset + PAGE, found).toLocaleString('en')} of
        {found.toLocaleString('en')}
      </span>
      <button disabled={offset === 0} onclick={() => load(offset - PAGE)}>Previous</button>
      <button disabled={offset + PAGE >= found} onclick={() => load(offset + PAGE)}>Next</button>
    {/if}
  </div>
</section>
{#if opened && page}
  <PointDialog row={opened} job={page.job} onchanged={changed} onclose={() => (opened = undefined)} />
{:else if dialog === 'bulk' && page}
  <BulkDialog job={page.job} points={choice()} size={ticked} onchanged={changed} onclose={() => (dialog = undefined)} />
{:else if dialog === 'history'}
  <HistoryDialog {job} onchanged={changed} onclose={() => (dialog = undefined)} />
{/if}

<style>
  section {
    flex: none;
    gap: 0.45rem;
    max-height: 80vh;
  }

  .fills {
    flex: 1;
    min-height: 18rem;
    max-height: none;
  }

  .scrolls,
  .none,
  .gap {
    flex: 1;
  }

  .scrolls {
    flex-basis: auto;
  }

  .none {
    padding: 2rem;
    text-align: center;
  }

  .tools {
    flex: none;
    min-height: 2.4rem;
  }

  .tools .choice {
    margin-left: 0.5rem;
  }

  input[type='search'] {
    width: 20rem;
    min-width: 8rem;
  }

  .range {
    white-space: nowrap;
  }
</style>
