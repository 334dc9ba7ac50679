<script lang="ts">
  import { onMount, type Snippet } from 'svelte';

  const { title, onclose, children }: { title: string; onclose: () => void; children: Snippet } = $props();
  let dialog: HTMLDialogElement;

  onMount(() => dialog.showModal());
</script>

<dialog class="panel" bind:this={dialog} {onclose} aria-label={title}>
  <div class="stack">
    <h1>{title}</h1>
    {@render children()}
  </div>
</dialog>

<style>
  dialog {
    width: 38rem;
    padding: 1.2rem;
    border: 2px solid var(--border);
    color: inherit;
    overflow-wrap: anywhere;
  }

  dialog::backdrop {
    background: rgb(0 0 0 / 45%);
  }
</style>
