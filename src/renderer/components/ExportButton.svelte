<script lang="ts">
  import { api } from '../api';
  import { app } from '../app.svelte';

  const { job }: { job: string } = $props();

  /** A download, which Electron answers with its own dialog for saving. */
  async function download(): Promise<void> {
    const { fileName, mediaType, text } = await api.exportJob({ job, format: 'csv' });
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([text], { type: mediaType }));
    link.download = fileName;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
</script>

<button class="primary" onclick={() => app.task.run(download)}>Export CSV</button>
