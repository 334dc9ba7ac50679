<script lang="ts">
  import type { Speed } from '../../links/source';

  const SPEEDS = [0.5, 1, 2, 5, 10, 30, 100];
  const { speed, onchoose }: { speed: Speed; onchoose: (speed: Speed) => void } = $props();
</script>

<select aria-label="Replay speed" bind:value={() => speed, onchoose}>
  {#each SPEEDS as each (each)}<option value={each}>{each === 1 ? 'Real time' : `${each} ×`}</option>{/each}
  <option value="max">Fastest</option>
</select>
