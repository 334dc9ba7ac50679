<script lang="ts">
  import type { JobView } from '../../app/api/jobs';

  const { view }: { view: JobView } = $props();
  const { transformation, heights, refusal, warnings } = $derived(view.statement);
</script>

{#if refusal && view.settings.system}
  <p class="message bad" role="alert">Measured points get no grid coordinates. {refusal}</p>
{/if}
{#each warnings as warning (warning)}<p class="message caution">{warning}</p>{/each}
{#each transformation as step (step)}<p>{step}</p>{/each}
<p>{heights}</p>

<style>
  p {
    font-size: 0.92rem;
  }
</style>
