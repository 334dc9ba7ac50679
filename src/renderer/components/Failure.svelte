<script lang="ts">
  const { error }: { error?: string } = $props();
</script>

{#if error}<p class="message bad" role="alert">{error}</p>{/if}
