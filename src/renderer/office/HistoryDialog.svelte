<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import type { Change } from '../../store/point-changes';
  import { api } from '../api';
  import Dialog from '../components/Dialog.svelte';
  import Failure from '../components/Failure.svelte';
  import { dateAndTime } from '../format';
  import { Task } from '../task.svelte';

  interface Props {
    job: string;
    onchanged: (change: Change | undefined) => void;
    onclose: () => void;
  }

  const STEP = 100;

  const { job, onchanged, onclose }: Props = $props();
  let history = $state.raw<ApiResult<'jobHistory'>>();
  let shown = $state(STEP);
  const task = new Task();

  /** An undoing shows as a line through what it undid. */
  const actions = $derived(
    history &&
      [...history.changes.filter(({ undoes }) => undoes === undefined), ...history.settings].sort(
        (a, b) => b.unixMs - a.unixMs,
      ),
  );
  const load = async (): Promise<unknown> => (history = await api.jobHistory({ job }));
  void task.run(load);

  async function reverse({ id, isUndone }: Change): Promise<void> {
    const undoing = history?.changes.find((change) => change.undoes === id && !change.isUndone);
    onchanged(await api.undoChange({ id: isUndone && undoing ? undoing.id : id }));
    await load();
  }
</script>

<Dialog title="History of {job}" {onclose} wide>
  {#if actions?.length === 0}
    <p>Nothing has been changed since it was measured.</p>
  {:else if actions}
    <div class="scrolls">
      <table aria-label="Changes">
        <tbody>
          {#each actions.slice(0, shown) as action, index (index)}
            {@const change = 'id' in action ? action : undefined}
            <tr>
              <td class="number when">{dateAndTime(action.unixMs)}</td>
              <td>
                {#if change?.isUndone}<s>{action.summary}</s>
                  <span class="badge idle">Undone</span>{:else}{action.summary}{/if}
              </td>
              <td class="number">
                {#if change}
                  <button disabled={task.busy} onclick={() => task.run(() => reverse(change))}>
                    {change.isUndone ? 'Redo' : 'Undo'}
                  </button>
                {:else}
                  <span class="quiet">Set on the Job screen</span>
                {/if}
              </td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  {/if}
  <Failure error={task.error} />
  <div class="row">
    <button class="primary" onclick={onclose}>Close</button>
    {#if actions && actions.length > shown}<button onclick={() => (shown += STEP)}>Show earlier</button>{/if}
  </div>
</Dialog>

<style>
  .scrolls {
    max-height: 60vh;
  }

  .when {
    width: 1%;
    padding-right: 1rem;
  }
</style>
