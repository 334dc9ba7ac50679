<script lang="ts" module>
  import { type Draft, draftOf, profileOf } from './draft';

  /** Kept for as long as the page is open, so that a look at another screen loses nothing typed. */
  const typed = $state<{ draft?: Draft; password: string }>({ password: '' });
</script>

<script lang="ts">
  import { untrack } from 'svelte';
  import type { ApiResult } from '../../app/api';
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';
  import CorrectionsFields from './CorrectionsFields.svelte';
  import EngineFields from './EngineFields.svelte';
  import ReceiverFields from './ReceiverFields.svelte';

  let known = $state.raw<ApiResult<'listConnections'>>();
  const task = new Task();

  const profile = $derived(typed.draft && profileOf(typed.draft));
  const namesake = $derived(known?.saved.find(({ name }) => name.toLowerCase() === profile?.name.trim().toLowerCase()));
  const isSaved = $derived(
    namesake && typed.password === '' && JSON.stringify(profileOf(draftOf(namesake))) === JSON.stringify(profile),
  );

  async function load(): Promise<void> {
    known = await api.listConnections();
    typed.draft ??= draftOf(known.last);
  }

  function open(name: string): void {
    const saved = known?.saved.find((each) => each.name === name);
    // A new connection starts with the files for CLAS, so that they are chosen only once.
    typed.draft = { ...draftOf(saved), files: (saved ?? profile)?.files ?? {} };
    [typed.password, task.error] = ['', undefined];
  }

  async function save(draft: Draft): Promise<void> {
    await api.saveConnection({ profile: profileOf(draft), password: typed.password });
    await load();
    open(known?.last?.name ?? '');
  }

  async function remove(name: string): Promise<void> {
    await api.deleteConnection({ name });
    await load();
  }

  function connect(event: SubmitEvent, draft: Draft): void {
    // The antenna's dialog has a form of its own, whose event must not start a session.
    if (event.target !== event.currentTarget) return;
    event.preventDefault();
    void task.run(async () => {
      await api.connect({ profile: profileOf(draft), password: typed.password });
      typed.password = '';
    });
  }

  /** Someone who has connected before most likely wants the same again, not the demo. */
  function focusIfUsedBefore(button: HTMLElement): void {
    if (untrack(() => known?.last)) button.focus({ preventScroll: true });
  }

  load().catch((error: Error) => (task.error = error.message));
</script>

{#if known && typed.draft}
  {@const draft = typed.draft}
  <form class="stack" onsubmit={(event) => connect(event, draft)} novalidate>
    <div class="parts">
      <ReceiverFields bind:draft={typed.draft} />
      <CorrectionsFields
        bind:draft={typed.draft}
        bind:password={typed.password}
        storesPasswords={known.storesPasswords}
      />
      <EngineFields bind:draft={typed.draft} />
    </div>
    <Failure error={task.error} />
    <footer class="panel row">
      <button class="primary start" disabled={task.busy} {@attach focusIfUsedBefore}>Start the session</button>
      {#if known.saved.length > 0}
        <label>
          Saved connections
          <select value={namesake?.name ?? ''} onchange={({ currentTarget }) => open(currentTarget.value)}>
            <option value="">A new one</option>
            {#each known.saved as { name } (name)}<option value={name}>{name}</option>{/each}
          </select>
        </label>
      {/if}
      <label>
        Save this connection as
        <input
          bind:value={typed.draft.name}
          onkeydown={(event) => event.key === 'Enter' && (event.preventDefault(), task.run(() => save(draft)))}
        />
      </label>
      <button type="button" disabled={task.busy || isSaved} onclick={() => task.run(() => save(draft))}>
        {isSaved ? 'Saved' : namesake ? 'Save changes' : 'Save'}
      </button>
      {#if namesake}
        <button type="button" disabled={task.busy} onclick={() => task.run(() => remove(namesake.name))}>Delete</button>
      {/if}
    </footer>
  </form>
{:else}
  <Failure error={task.error} />
{/if}

<style>
  .parts {
    display: grid;
    grid-template-columns: minmax(0, 10fr) minmax(0, 12fr) minmax(0, 9fr);
    gap: 0.6rem;
  }

  .parts :global(section > label) {
    flex: none;
  }

  .parts :global(.message) {
    font-size: 0.92rem;
  }

  footer {
    flex-wrap: wrap;
  }

  footer label {
    max-width: 16rem;
  }

  .start {
    min-height: 3.4rem;
    margin-right: auto;
    padding: 0 2rem;
    font-size: 1.2rem;
  }

  @media (width < 1100px) {
    .parts {
      grid-template-columns: repeat(auto-fit, minmax(21rem, 1fr));
    }
  }
</style>
