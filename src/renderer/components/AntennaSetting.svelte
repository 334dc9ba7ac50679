<script lang="ts">
  import type { AntennaChoice } from '../../app/api/antennas';
  import type { Antenna } from '../../survey/point';
  import AntennaDialog from './AntennaDialog.svelte';

  interface Props {
    antenna?: Antenna;
    disabled?: boolean;
    onchoose: (choice: AntennaChoice) => Promise<void>;
  }

  const { antenna, disabled, onchoose }: Props = $props();
  let choosing = $state(false);
</script>

<div class="row spread message {antenna ? 'idle' : 'caution'}">
  {#if antenna}
    <p><strong>{antenna.name}</strong><br />L1 offset {(antenna.offsetM.up * 1000).toFixed(1)} mm</p>
  {:else}
    <p><strong>No antenna set.</strong> Heights will be some centimetres too high.</p>
  {/if}
  <button type="button" {disabled} onclick={() => (choosing = true)}>Antenna…</button>
</div>
{#if choosing}<AntennaDialog {onchoose} onclose={() => (choosing = false)} />{/if}

<style>
  p {
    font-size: 0.92rem;
  }
</style>
