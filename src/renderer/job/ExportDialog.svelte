<script lang="ts">
  import type { JobView } from '../../app/api/jobs';
  import type { ExportFormatName } from '../../survey/exports';
  import { api } from '../api';
  import Dialog from '../components/Dialog.svelte';
  import Failure from '../components/Failure.svelte';
  import { count } from '../format';
  import { Task } from '../task.svelte';
  import { downloadHeld } from '../transfer';

  const FORMATS: Record<ExportFormatName, { title: string; about: string; needsGrid?: true }> = {
    pnezd: { title: 'PNEZD', about: 'Point, northing, easting, height, description', needsGrid: true },
    penzd: { title: 'PENZD', about: 'Point, easting, northing, height, description', needsGrid: true },
    csv: { title: 'Full CSV', about: 'Everything, for a spreadsheet' },
    dxf: { title: 'DXF', about: 'Points and labels, for CAD', needsGrid: true },
    landxml: { title: 'LandXML', about: 'For design programs', needsGrid: true },
    geojson: { title: 'GeoJSON', about: 'For GIS, in WGS 84' },
    kml: { title: 'KML', about: 'For Google Earth' },
    report: { title: 'Report', about: 'Quality, checks and edits. Print it from a browser' },
  };

  const FLAGGED_NAMED = 3;

  const { job, onclose }: { job: string; onclose: () => void } = $props();
  let view = $state.raw<JobView>();
  let flagged = $state<string>();
  let withGiven = $state(true);
  let done = $state<string>();
  const task = new Task();
  void task.run(async () => {
    const query = { job, view: 'flagged', search: '', sort: 'name', descending: false } as const;
    const page = await api.pointTable({ query, offset: 0, limit: FLAGGED_NAMED });
    view = page.job;
    const named = page.rows.map(({ name, flags }) => `${name} (${flags[0].word})`).join(', ');
    const others = page.found - page.rows.length;
    if (page.found > 0)
      flagged = `Flagged, and exported all the same: ${named}${others > 0 ? ` and ${others} more` : ''}.`;
  });

  async function save(format: ExportFormatName): Promise<void> {
    done = undefined;
    const { id, fileName, mediaType, points } = await api.exportJobToFile({ job, format, measuredOnly: !withGiven });
    await downloadHeld(id, fileName, mediaType);
    done = `${fileName} has ${count(points, 'point')}.`;
  }
</script>

<Dialog title="Export {job}" {onclose}>
  <p>{view?.description}</p>
  {#each view?.statement.warnings ?? [] as warning (warning)}<p class="message caution">{warning}</p>{/each}
  {#if flagged}<p class="message caution">{flagged}</p>{/if}
  <div class="formats">
    {#each Object.entries(FORMATS) as [format, { title, about, needsGrid }] (format)}
      {@const isBarred = needsGrid && view && !view.settings.system}
      <button disabled={task.busy || isBarred} onclick={() => task.run(() => save(format as ExportFormatName))}>
        {title}
      </button>
      <span class="quiet">{isBarred ? 'Needs a coordinate system: choose one on the Job screen' : about}</span>
    {/each}
  </div>
  <Failure error={task.error} />
  {#if task.busy && view}<p class="quiet">Writing the file…</p>{/if}
  {#if done}<p class="message good" role="status">{done}</p>{/if}
  <div class="row spread">
    <label class="choice"><input type="checkbox" bind:checked={withGiven} /> With control and design points</label>
    <button onclick={onclose}>Close</button>
  </div>
</Dialog>

<style>
  .formats {
    display: grid;
    grid-template-columns: 7.5rem 1fr;
    align-items: center;
    gap: 0.3rem 0.8rem;
  }
</style>
