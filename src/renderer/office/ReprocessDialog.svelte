<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { ReprocessResult } from '../../app/reprocess';
  import type { Change } from '../../store/point-changes';
  import type { SessionSummary } from '../../store/sessions';
  import type { UnitDetails } from '../../survey/coordinates/units';
  import { api } from '../api';
  import Dialog from '../components/Dialog.svelte';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';
  import { withUploaded } from '../transfer';
  import MoveTable from './MoveTable.svelte';
  import { count } from '../format';
  import ReprocessForm, { type ReprocessChoices } from './ReprocessForm.svelte';

  interface Props {
    session: SessionSummary;
    unit: UnitDetails;
    onaccepted: (changes: Change[]) => void;
    onclose: () => void;
  }

  const POLL_MS = 200;

  const { session, unit, onaccepted, onclose }: Props = $props();
  let progress = $state.raw<{ doing: string; share: number }>();
  let solved = $state.raw<{ id: string; result: ReprocessResult }>();
  let chosen = $state<string[]>([]);
  let cancelling = new AbortController();
  const task = new Task();

  onDestroy(() => cancelling.abort());

  async function follow(id: string, signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const news = await api.reprocessingState({ id });
      if (signal.aborted || news.state === 'cancelled') return;
      if (news.state === 'failed') throw new Error(news.why);
      if (news.state === 'done') {
        solved = { id, result: news.result };
        chosen = news.result.moves.filter(({ doubt }) => doubt === undefined).map((move) => move.id);
        return;
      }
      progress = { doing: 'Solving', share: news.share };
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  }

  async function solve({ settings, corrections, navigation, antex }: ReprocessChoices): Promise<void> {
    const { signal } = (cancelling = new AbortController());
    const files = [corrections ?? [], navigation, antex ?? []].flat();
    const onProgress = (share: number): unknown => (progress = { doing: 'Reading the files', share });
    async function start(ids: string[]): Promise<void> {
      const idOf = (file: File): string => ids[files.indexOf(file)];
      const id = await api.startReprocessing({
        sessionId: session.id,
        settings,
        corrections: corrections && idOf(corrections),
        navigation: navigation.map(idOf),
        antex: antex && idOf(antex),
      });
      await follow(id, signal);
      if (signal.aborted) await api.cancelReprocessing({ id });
    }
    try {
      onProgress(0);
      await withUploaded(files, start, { signal, onProgress });
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      progress = undefined;
    }
  }

  async function accept(id: string): Promise<void> {
    onaccepted(await api.acceptReprocessing({ id, pointIds: [...chosen] }));
    onclose();
  }
</script>

<Dialog title="Reprocess the session" {onclose} wide>
  <!-- It stays in the page, so that its files are still chosen for another try. -->
  <div hidden={solved !== undefined} inert={progress !== undefined}>
    <ReprocessForm {session} onsubmit={(choices) => task.run(() => solve(choices))} />
  </div>
  {#if solved}<MoveTable result={solved.result} {unit} bind:chosen />{/if}
  <Failure error={task.error} />
  <div class="row spread">
    {#if progress}
      <label class="choice">{progress.doing} <progress value={progress.share}></progress></label>
      <button onclick={() => cancelling.abort()}>Stop</button>
    {:else if solved}
      {@const { id } = solved}
      <button class="primary" disabled={task.busy || chosen.length === 0} onclick={() => task.run(() => accept(id))}>
        Accept {count(chosen.length, 'point')}
      </button>
      <button onclick={() => (solved = undefined)}>Try other settings</button>
      <button onclick={onclose}>Discard</button>
      <p class="quiet">What the field measured is kept.</p>
    {:else}
      <button class="primary" form="reprocess">Solve</button>
      <button onclick={onclose}>Cancel</button>
      <p class="quiet">Nothing changes until you accept the result.</p>
    {/if}
  </div>
</Dialog>

<style>
  label,
  progress,
  p {
    flex: 1;
  }

  progress {
    height: 1.6rem;
  }

  p {
    text-align: right;
  }
</style>
