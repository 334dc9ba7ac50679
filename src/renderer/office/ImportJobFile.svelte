<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import Dialog from '../components/Dialog.svelte';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';
  import { withUploaded } from '../transfer';

  /** `onimported` is called once the user has read the report. */
  const { onimported }: { onimported: (job: string) => unknown } = $props();
  let picker: HTMLInputElement;
  let fileName = $state<string>();
  let sentShare = $state(0);
  let report = $state.raw<ApiResult<'importJobFile'>>();
  const task = new Task();

  async function load(file: File): Promise<void> {
    [fileName, report, sentShare, picker.value] = [file.name, undefined, 0, ''];
    const onProgress = (share: number): number => (sentShare = share);
    report = await withUploaded([file], ([id]) => api.importJobFile({ file: id }), { onProgress });
    // The dialog comes back if it was closed meanwhile, since its notes have to be read.
    fileName = file.name;
    await app.loadJob();
  }

  function close(): void {
    fileName = undefined;
    if (report) onimported(report.job);
  }
</script>

<button disabled={task.busy} onclick={() => picker.click()}>Import job file…</button>
<input
  type="file"
  hidden
  aria-label="Job file"
  bind:this={picker}
  onchange={({ currentTarget: { files } }) => files?.[0] && task.run(() => load(files[0]))}
/>
{#if fileName !== undefined}
  <Dialog title="Import {fileName}" onclose={close}>
    {#if task.busy}
      {#if sentShare < 1}
        <label>Reading the file <progress value={sentShare}></progress></label>
      {:else}
        <label>Checking and merging <progress></progress></label>
      {/if}
    {:else if report}
      <p class="message good" role="status">{report.summary}</p>
      {#if report.notes.length > 0}
        <div class="stack scrolls">
          {#each report.notes as note, index (index)}<p class="message caution">{note}</p>{/each}
        </div>
      {/if}
    {/if}
    <Failure error={task.error} />
    {#if !task.busy}
      <div class="row"><button class="primary" {@attach (button) => button.focus()} onclick={close}>Close</button></div>
    {/if}
  </Dialog>
{/if}

<style>
  progress {
    width: 100%;
    height: 1.6rem;
  }

  .scrolls {
    gap: 0.25rem;
    max-height: 50vh;
  }
</style>
