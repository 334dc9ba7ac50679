<script lang="ts">
  import { onMount, type Snippet } from 'svelte';

  interface Props {
    title: string;
    wide?: boolean;
    onclose: () => void;
    children: Snippet;
  }

  const { title, wide, onclose, children }: Props = $props();
  let dialog: HTMLDialogElement;

  onMount(() => dialog.showModal());
</script>

<dialog class="panel" class:wide bind:this={dialog} {onclose} aria-label={title}>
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
    text-align: start;
    overflow-wrap: anywhere;
  }

  .wide {
    width: 62rem;
  }

  dialog::backdrop {
    background: rgb(0 0 0 / 45%);
  }
</style>
