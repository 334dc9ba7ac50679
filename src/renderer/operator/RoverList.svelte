<script lang="ts">
  import type { ConnectedRover } from '../../app/network-desk';
  import { count, timeOfDay } from '../format';

  const { rovers, total }: { rovers: readonly ConnectedRover[]; total: number } = $props();
</script>

<section class="panel stack scrolls">
  <h2>{total === 0 ? 'No rovers' : count(total, 'rover')} connected</h2>
  {#if total > 0}
    <table aria-label="Rovers">
      <thead><tr><th>Address</th><th>Mountpoint</th><th>Since</th><th>Position</th></tr></thead>
      <tbody>
        {#each rovers as { name, mount, joinedUnixMs, place }, index (index)}
          <tr>
            <td>{name}</td><td>{mount}</td><td>{timeOfDay(joinedUnixMs)}</td><td>{place ? 'sent' : 'not sent'}</td>
          </tr>
        {/each}
      </tbody>
    </table>
    {#if total > rovers.length}<p class="quiet">The first {rovers.length} are shown.</p>{/if}
  {/if}
</section>

<style>
  section {
    flex: 1;
    max-height: 18rem;
  }
</style>
