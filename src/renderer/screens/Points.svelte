<script lang="ts">
  import { api } from '../api';
  import { app } from '../app.svelte';
  import Empty from '../components/Empty.svelte';
  import ExportButton from '../components/ExportButton.svelte';
  import ImportJobFile from '../office/ImportJobFile.svelte';
  import PointBrowser from '../office/PointBrowser.svelte';
  import SaveJobFile from '../office/SaveJobFile.svelte';

  let jobs = $state.raw<string[]>();
  /** Looking at another job here does not change the one that is measured into. */
  let job = $state('');
  let description = $state('');

  const load = (wanted = app.job?.name): Promise<void> =>
    app.task.run(async () => {
      const names = await api.listJobs();
      [jobs, job] = [names, names.find((name) => name === wanted) ?? names.at(0) ?? ''];
    });
  void load();

  $effect(() => {
    if (job) void app.task.run(async () => ({ description } = await api.getJob({ job })));
  });
</script>

{#if jobs?.length === 0}
  <Empty
    title="No points yet"
    advice="Connect or try the demo, wait for FIXED, and press Enter to measure. In the office, import the job file from the field."
    action="Go to Connect"
    screen="connect"
  >
    <ImportJobFile onimported={load} />
  </Empty>
{:else if jobs}
  {#key jobs}
    {#key job}
      <PointBrowser {job}>
        {#snippet heading()}
          <div class="row spread">
            <h1>Points</h1>
            <select aria-label="Job" bind:value={job}>
              {#each jobs ?? [] as name (name)}<option value={name}>{name}</option>{/each}
            </select>
            <p class="quiet">{job === app.job?.name ? '' : description}</p>
            <ImportJobFile onimported={load} />
            <SaveJobFile {job} />
            <ExportButton {job} />
          </div>
        {/snippet}
      </PointBrowser>
    {/key}
  {/key}
{/if}

<style>
  p {
    flex: 1;
  }

  select {
    max-width: 14rem;
  }
</style>
