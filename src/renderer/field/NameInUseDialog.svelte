<script lang="ts">
  import Dialog from '../components/Dialog.svelte';

  interface Props {
    name: string;
    freeName: string;
    canReoccupy: boolean;
    onanswer: (answer: { rename?: boolean; reoccupy?: boolean; replace?: boolean }) => void;
    onclose: () => void;
  }

  const { name, freeName, canReoccupy, onanswer, onclose }: Props = $props();
</script>

<Dialog title="{name} is already in this job" {onclose}>
  <div class="choices">
    <button class="primary" onclick={() => onanswer({ rename: true })}>Measure as {freeName}</button>
    <p>This is another mark.</p>
    {#if canReoccupy}
      <button aria-keyshortcuts="R" onclick={() => onanswer({ reoccupy: true })}>
        <kbd aria-hidden="true">R</kbd> Re-occupy {name}
      </button>
      <p>This is the same mark. The two are compared, and combined if they agree.</p>
    {/if}
    <button aria-keyshortcuts="X" onclick={() => onanswer({ replace: true })}>
      <kbd aria-hidden="true">X</kbd> Replace {name}
    </button>
    <p>The earlier one was wrong. It stays with its session, but is not exported.</p>
    <button onclick={onclose}>Cancel (Esc)</button>
  </div>
</Dialog>

<style>
  .choices {
    display: grid;
    grid-template-columns: 14rem 1fr;
    align-items: center;
    gap: 0.7rem 1rem;
  }

  button {
    white-space: normal;
  }
</style>
