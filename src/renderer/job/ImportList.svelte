<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { ApiInput, ApiResult } from '../../app/api';
  import type { JobView } from '../../app/api/jobs';
  import type { Role } from '../../survey/point-list/columns';
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import { count } from '../format';
  import { Task } from '../task.svelte';
  import { withUploaded } from '../transfer';
  import ListTable from './ListTable.svelte';

  type Choices = Omit<ApiInput<'previewPointList'>, 'fileId' | 'job'>;

  const SEPARATORS = { comma: 'Comma', semicolon: 'Semicolon', tab: 'Tab', space: 'Spaces', bar: 'Bar |' };
  const ENCODINGS = {
    'windows-1252': 'Western European',
    'windows-1250': 'Central European',
    'windows-1251': 'Cyrillic',
    'windows-1253': 'Greek',
    'windows-1254': 'Turkish',
    'windows-1257': 'Baltic',
    macintosh: 'Mac Roman',
    shift_jis: 'Japanese',
    gb18030: 'Chinese, simplified',
    big5: 'Chinese, traditional',
    'euc-kr': 'Korean',
  };
  const PROBLEMS_SHOWN = 3;

  /** `ondone` is told what was imported, if anything was. */
  const { file, job, ondone }: { file: File; job: JobView; ondone: (said?: string) => void } = $props();
  let fileId = $state<string>();
  let choices = $state.raw<Choices>({ kind: 'control', order: 'pnezd' });
  let preview = $state.raw<ApiResult<'previewPointList'>>();
  /** The choices that the preview is of. */
  let previewed = $state.raw<Choices>();
  const task = new Task();
  const isReady = $derived(previewed === choices && preview?.counts.problems === 0 && !task.busy);

  // The back end holds the file for as long as it is on the screen.
  const closed = new Promise<void>(onDestroy);
  const upload = new Task();
  void upload.run(() =>
    withUploaded([file], async ([id]) => {
      fileId = id;
      await closed;
    }),
  );

  $effect(() => {
    const [id, wanted, name] = [fileId, choices, job.name];
    if (id === undefined) return;
    void task.run(async () => {
      const answer = await api.previewPointList({ ...wanted, fileId: id, job: name });
      if (wanted === choices) [preview, previewed] = [answer, wanted];
    });
  });

  const change = (changes: Partial<Choices>): void => void (choices = { ...choices, ...changes });

  function swap(roles: readonly Role[]): void {
    change({ roles: roles.map((role) => (role === 'northing' ? 'easting' : role === 'easting' ? 'northing' : role)) });
  }

  async function store(): Promise<void> {
    if (fileId) ondone(await api.importPointList({ ...choices, fileId, job: job.name }));
  }
</script>

<section class="panel stack">
  <div class="row spread">
    <h1>Import {file.name}</h1>
    <p class="quiet">Read as {job.description}</p>
  </div>
  {#if preview}
    {@const { layout, rows, problems, warnings } = preview}
    <div class="row">
      <label>
        These points are
        <select aria-label="These points are" bind:value={() => choices.kind, (kind) => change({ kind })}>
          <option value="control">Control, to check on</option>
          <option value="design">Design, to stake out</option>
        </select>
      </label>
      <label>
        Separator
        <select
          aria-label="Separator"
          bind:value={
            () => choices.separator ?? layout.separator, (separator) => change({ separator, roles: undefined })
          }
        >
          {#each Object.entries(SEPARATORS) as [value, title] (value)}<option {value}>{title}</option>{/each}
        </select>
      </label>
      <label>
        Decimal mark
        <select
          aria-label="Decimal mark"
          bind:value={
            () => choices.decimal ?? layout.decimal,
            (mark) => change({ decimal: mark === 'ambiguous' ? undefined : mark })
          }
        >
          {#if layout.decimal === 'ambiguous'}<option value="ambiguous">Choose…</option>{/if}
          <option value="point">Point: 12.345</option>
          <option value="comma">Comma: 12,345</option>
        </select>
      </label>
      {#if !layout.isUnicode}
        <label>
          Encoding
          <select
            aria-label="Encoding"
            bind:value={() => choices.encoding ?? '', (encoding) => change({ encoding: encoding || undefined })}
          >
            <option value="">Not stated</option>
            {#each Object.entries(ENCODINGS) as [value, title] (value)}<option {value}>{title}</option>{/each}
          </select>
        </label>
      {/if}
      <button onclick={() => swap(layout.roles)}>Swap northing and easting</button>
    </div>
    <ListTable
      {rows}
      roles={layout.roles}
      headings={layout.headings}
      axes={job.axes}
      onroles={(roles) => change({ roles })}
    />
    {#each problems.slice(0, PROBLEMS_SHOWN) as problem (problem)}<p class="message bad" role="alert">
        {problem}
      </p>{/each}
    {#each warnings as warning (warning)}<p class="message caution">{warning}</p>{/each}
  {/if}
  <Failure error={upload.error ?? task.error} />
  <div class="row actions">
    <button class="primary" disabled={!isReady} onclick={() => task.run(store)}>
      Import {preview && preview.counts.problems === 0 ? count(preview.counts.news, 'point') : ''}
    </button>
    <button onclick={() => ondone()}>Cancel</button>
    {#if preview?.counts.namesakes}
      <label class="choice">
        <input type="checkbox" bind:checked={() => choices.replace ?? false, (replace) => change({ replace })} />
        Replace {count(preview.counts.namesakes, 'point')} of the same name
      </label>
    {/if}
    {#if preview}
      {@const { counts, rows } = preview}
      <span class="quiet">
        {count(counts.rows, 'row')}{counts.rows > rows.length ? `, ${rows.length} of them shown` : ''}.
        {#if counts.problems > 0}{count(counts.problems, 'problem')}: nothing is imported until all are mended.
        {:else if counts.points > counts.news}{counts.points - counts.news} already in the job.{/if}
      </span>
    {/if}
  </div>
</section>

<style>
  section {
    min-height: 0;
  }

  h1 {
    overflow-wrap: anywhere;
  }

  .actions {
    align-items: center;
  }
</style>
