<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import type { SessionSummary } from '../../store/sessions';
  import { api } from '../api';
  import Dialog from '../components/Dialog.svelte';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';
  import { downloadHeld } from '../transfer';

  /** It can be changed once the replay runs. */
  const FIRST_SPEED = 10;
  const { session }: { session: SessionSummary } = $props();
  let saved = $state.raw<ApiResult<'saveRinex'>>();
  const [replaying, converting] = [new Task(), new Task()];
  const error = $derived(replaying.error ?? converting.error);

  async function saveRinex(): Promise<void> {
    const archive = await api.saveRinex({ id: session.id });
    await downloadHeld(archive.id, archive.fileName);
    if (archive.notes.length > 0) saved = archive;
  }

  const close = (): void => (saved = replaying.error = converting.error = undefined);
</script>

{#if session.rawBytes > 0}
  <button
    disabled={replaying.busy}
    onclick={() => replaying.run(() => api.startReplay({ id: session.id, speed: FIRST_SPEED }))}
  >
    Replay
  </button>
  <button disabled={converting.busy} onclick={() => converting.run(saveRinex)}>
    {converting.busy ? 'Converting…' : 'Save as RINEX'}
  </button>
{/if}
{#if error || saved}
  <Dialog title={saved ? 'Converted, with warnings' : 'That could not be done'} onclose={close}>
    <Failure {error} />
    {#if saved}
      <p>{saved.fileName} holds {saved.names.join(', ')}.</p>
      {#each saved.notes as note, index (index)}<p class="message caution">{note}</p>{/each}
    {/if}
    <button onclick={close}>Close</button>
  </Dialog>
{/if}
