<script lang="ts">
  import { api } from '../api';
  import { app } from '../app.svelte';
  import Empty from '../components/Empty.svelte';
  import ExportButton from '../components/ExportButton.svelte';
  import PointTable from '../components/PointTable.svelte';

  let jobs = $state.raw<string[]>();
  let job = $state('');

  void app.task.run(async () => {
    jobs = await api.listJobs();
    job = jobs.at(0) ?? '';
  });
</script>

{#if jobs?.length === 0}
  <Empty
    title="No points yet"
    advice="Connect or try the demo, wait for FIXED, and press Enter to measure."
    action="Go to Connect"
    screen="connect"
  />
{:else if jobs}
  <section class="panel stack">
    <div class="row spread">
      <h1>Points</h1>
      <label class="choice">
        Job
        <select bind:value={job}>
          {#each jobs as name (name)}<option value={name}>{name}</option>{/each}
        </select>
      </label>
      <p class="quiet">Marks on the ground, newest first, in the frame of the corrections.</p>
      <ExportButton {job} />
    </div>
    {#key job}
      <PointTable of={{ job }}>
        {#snippet empty()}<p>
            This job has no points yet. On the Live screen, wait for FIXED and press Enter.
          </p>{/snippet}
      </PointTable>
    {/key}
  </section>
{/if}

<style>
  section {
    min-height: 0;
  }

  p.quiet {
    flex: 1;
  }

  label {
    margin-left: 1rem;
  }
</style>
