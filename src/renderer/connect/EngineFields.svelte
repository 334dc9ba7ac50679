<script lang="ts">
  import { app } from '../app.svelte';
  import AntennaSetting from '../components/AntennaSetting.svelte';
  import { SYSTEM_NAMES } from '../satellite-systems';
  import ClasFiles from './ClasFiles.svelte';
  import type { Draft } from './draft';

  let { draft = $bindable() }: { draft: Draft } = $props();
  let choosingFiles = $state(false);
</script>

<section class="panel stack">
  <h2>Solution</h2>
  <AntennaSetting antenna={app.preferences?.antenna} onchoose={app.setAntenna} />
  <label>
    The antenna
    <select bind:value={draft.motion}>
      <option value="kinematic">Moves from point to point</option>
      <option value="static">Stays on one mark (static)</option>
    </select>
  </label>
  <label>
    Bands
    <select bind:value={draft.bands}>
      <option value="all">All that the receiver tracks</option>
      <option value="L1">L1 only</option>
    </select>
  </label>
  <div class="systems" role="group" aria-label="Satellite systems">
    {#each Object.entries(SYSTEM_NAMES) as [letter, name] (letter)}
      <label class="choice"><input type="checkbox" value={letter} bind:group={draft.systems} /> {name}</label>
    {/each}
  </div>
  {#if draft.correctionsKind !== 'none'}
    <button type="button" onclick={() => (choosingFiles = true)}>
      Files for CLAS…{draft.files.clasGrid ? ' ✓' : ''}
    </button>
  {/if}
</section>
{#if choosingFiles}<ClasFiles bind:files={draft.files} onclose={() => (choosingFiles = false)} />{/if}

<style>
  .systems {
    display: grid;
    grid-template-columns: repeat(3, auto);
  }

  .systems label {
    min-height: 1.9rem;
  }
</style>
