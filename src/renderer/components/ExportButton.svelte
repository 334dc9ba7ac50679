<script lang="ts">
  import ExportDialog from '../job/ExportDialog.svelte';

  const { job }: { job: string } = $props();
  let isOpen = $state(false);
</script>

<button class="primary" onclick={() => (isOpen = true)}>Export…</button>
{#if isOpen}<ExportDialog {job} onclose={() => (isOpen = false)} />{/if}
