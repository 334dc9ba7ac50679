<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';
  import FileButton from './FileButton.svelte';

  /** `onchoose` is given a code or a definition, and throws if it cannot be used. */
  const { onchoose }: { onchoose: (text: string) => Promise<void> } = $props();
  let query = $state('');
  let found = $state.raw<ApiResult<'searchSystems'>>();
  let searching: Promise<void> = Promise.resolve();
  const task = new Task();
  const isDefinition = $derived(/\[\s*"|proj\s*=/.test(query));

  function search(typed: string): void {
    query = typed;
    if (typed.trim().length < 2 || isDefinition) found = task.error = undefined;
    else {
      searching = searching.then(() =>
        task.run(async () => {
          // Keys come faster than answers, so a search that has been overtaken is neither sent nor shown.
          const answer = typed === query && (await api.searchSystems({ query: typed }));
          if (answer && typed === query) found = answer;
        }),
      );
    }
  }

  async function choose(text: string): Promise<void> {
    await onchoose(text);
    search('');
  }

  async function chooseFirst(): Promise<void> {
    await searching;
    const text = isDefinition ? query : found?.matches.at(0)?.code;
    if (text) await task.run(() => choose(text));
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    void chooseFirst();
  }
</script>

<div class="row">
  <label>
    Find a coordinate system
    <input
      autocomplete="off"
      placeholder="EPSG code, name, place, WKT or PROJ string"
      bind:value={() => query, search}
      {onkeydown}
    />
  </label>
  {#if isDefinition}
    <button type="button" class="primary" onclick={chooseFirst}>Use this</button>
  {:else}
    <FileButton
      title="Open .prj…"
      label="Projection file"
      onfile={(file) => task.run(async () => choose(await file.slice(0, 30_000).text()))}
    />
  {/if}
</div>
<Failure error={task.error} />
{#if found}
  <div class="scrolls" role="group" aria-label="Systems found">
    {#each found.matches as { code, name, area } (code)}
      <button type="button" onclick={() => task.run(() => choose(code))}>
        {name} ({code})<span class="quiet" title={area}>{area}</span>
      </button>
    {:else}
      <p class="quiet">No system has these words. Try fewer, such as “UTM 33N” or “Texas Central”.</p>
    {/each}
    {#if found.total > found.matches.length}
      <p class="quiet">{found.total - found.matches.length} more. Add a word to narrow the search.</p>
    {/if}
  </div>
{/if}

<style>
  .scrolls {
    max-height: 12rem;
    border: 1px solid var(--border);
    border-radius: 6px;
  }

  .scrolls > * {
    display: block;
    width: 100%;
    padding: 0.2rem 0.6rem;
    border-width: 0 0 1px;
    border-color: var(--rule);
    border-radius: 0;
    outline-offset: -3px;
    text-align: left;
    white-space: normal;
  }

  .scrolls > button:hover {
    background: var(--page);
  }

  span {
    display: block;
    overflow: hidden;
    font-weight: 400;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
