<script lang="ts">
  import type { Snippet } from 'svelte';
  import { app, type Screen } from '../app.svelte';

  interface Props {
    title: string;
    advice: string;
    action: string;
    screen: Screen;
    /** Other ways on. */
    children?: Snippet;
  }

  const { title, advice, action, screen, children }: Props = $props();
</script>

<section class="panel stack invitation">
  <h1>{title}</h1>
  <p>{advice}</p>
  <button class="primary" onclick={() => (app.screen = screen)}>{action}</button>
  {@render children?.()}
</section>
