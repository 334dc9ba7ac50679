<script lang="ts">
  import { app, type Screen } from '../app.svelte';

  const { title, advice, action, screen }: { title: string; advice: string; action: string; screen: Screen } = $props();
</script>

<section class="panel stack">
  <h1>{title}</h1>
  <p>{advice}</p>
  <button class="primary" onclick={() => (app.screen = screen)}>{action}</button>
</section>

<style>
  section {
    align-items: center;
    gap: 1rem;
    max-width: 36rem;
    margin: 5rem auto;
    padding: 2rem;
    text-align: center;
  }
</style>
