<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import type { UnitDetails } from '../../survey/coordinates/units';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import ImportList from '../job/ImportList.svelte';
  import JobForm from '../job/JobForm.svelte';
  import KnownPoints from '../job/KnownPoints.svelte';
  import StatementView from '../job/StatementView.svelte';

  let choices = $state.raw<ApiResult<'jobChoices'>>();
  let names = $state.raw<string[]>([]);
  let form = $state<'new' | 'change'>();
  let file = $state.raw<File>();
  let notice = $state<string>();
  const { job } = $derived(app);

  function acrossAndUp(acrossM: number, upM: number, { small }: UnitDetails): string {
    const [across, up] = [acrossM, upM].map((lengthM) => (lengthM / small.metres).toFixed(small.decimals));
    return `${across} ${small.symbol} across and ${up} ${small.symbol} in height`;
  }

  async function load(): Promise<void> {
    await app.loadJob();
    [names, choices, form] = [await api.listJobs(), await api.jobChoices(), undefined];
  }
  void app.task.run(load);

  async function choose(select: HTMLSelectElement): Promise<void> {
    notice = undefined;
    try {
      await api.chooseJob({ job: select.value });
    } finally {
      await app.loadJob();
      select.value = app.job?.name ?? '';
    }
  }
</script>

{#if job && choices}
  {#if form}
    <JobForm
      job={form === 'change' ? job : undefined}
      {choices}
      ondone={() => ((notice = undefined), app.task.run(load))}
    />
  {:else if file}
    <ImportList {file} {job} ondone={(said) => ([file, notice] = [undefined, said])} />
  {:else if names.length === 0}
    <section class="panel stack invitation">
      <h1>No job yet</h1>
      <p>
        A job holds your points, with their coordinate system, unit and kind of height. Make one before you import
        control or stake out.
      </p>
      <button class="primary" onclick={() => (form = 'new')}>New job</button>
    </section>
  {:else}
    {@const { tolerances } = job.settings}
    <div class="columns">
      <section class="panel stack scrolls">
        <div class="row">
          <label>
            Current job
            <select
              aria-label="Current job"
              value={job.name}
              onchange={({ currentTarget }) => app.task.run(() => choose(currentTarget))}
            >
              {#each names as name (name)}<option value={name}>{name}</option>{/each}
            </select>
          </label>
          <button onclick={() => (form = 'new')}>New job</button>
          <button onclick={() => (form = 'change')}>Change settings</button>
        </div>
        <dl>
          <dt>System</dt>
          <dd>{job.systemName}</dd>
          <dt>Unit</dt>
          <dd>{job.unit.name}</dd>
          <dt>Heights</dt>
          <dd>{job.heightKind}</dd>
          {#if job.settings.system}
            <dt>Corrections in</dt>
            <dd>{job.statement.frame}</dd>
          {/if}
          <dt>Precision</dt>
          <dd>{acrossAndUp(tolerances.horizontalM, tolerances.verticalM, job.unit)}</dd>
          <dt>Epochs</dt>
          <dd>{tolerances.epochs} for a point</dd>
          <dt>Checks</dt>
          <dd>{acrossAndUp(tolerances.checkHorizontalM, tolerances.checkVerticalM, job.unit)}</dd>
        </dl>
        <StatementView view={job} />
      </section>
      {#key job.name}<KnownPoints {job} {notice} onfile={(chosen) => (file = chosen)} />{/key}
    </div>
  {/if}
{/if}

<style>
  .columns {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / 2fr 3fr;
    gap: 0.6rem;
    min-height: 0;
  }

  @media (width < 1100px) {
    .columns {
      flex: none;
      grid-template: none / minmax(0, 1fr);
    }
  }

  dl {
    display: grid;
    grid-template-columns: max-content 1fr;
    align-items: baseline;
    gap: 0.35rem 0.9rem;
    padding-bottom: 0.6rem;
    border-bottom: 1px solid var(--rule);
  }

  dd {
    font-weight: 700;
    overflow-wrap: anywhere;
  }
</style>
