<script lang="ts" module>
  import type { ApiInput } from '../../app/api';

  export interface ReprocessChoices {
    readonly settings: ApiInput<'startReprocessing'>['settings'];
    readonly corrections?: File;
    readonly navigation: readonly File[];
    readonly antex?: File;
  }
</script>

<script lang="ts">
  import type { SessionSummary } from '../../store/sessions';
  import Failure from '../components/Failure.svelte';
  import { parseDecimal } from '../format';
  import { SYSTEM_NAMES, SYSTEMS } from '../satellite-systems';

  const { session, onsubmit }: { session: SessionSummary; onsubmit: (choices: ReprocessChoices) => void } = $props();

  // svelte-ignore state_referenced_locally (the form starts from the session's settings)
  const { mode, motion, bands, systems } = session.settings;
  const settings = $state({ mode, motion, bands, systems: SYSTEMS.filter((each) => systems?.includes(each) ?? true) });
  // svelte-ignore state_referenced_locally (a session that never fixed most likely lacked corrections)
  let source = $state(session.fixedEpochs > 0 ? 'stored' : 'file');
  let corrections = $state<FileList>();
  let navigation = $state<FileList>();
  let antex = $state<FileList>();

  const base = $state({ X: '', Y: '', Z: '' });
  let error = $state<string>();

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    const typed = Object.values(base);
    const [x, y, z] = typed.map(parseDecimal);
    const baseEcef: [number, number, number] | undefined =
      x === undefined || y === undefined || z === undefined ? undefined : [x, y, z];
    const isPartial = !baseEcef && typed.some((text) => text.trim() !== '');
    error = isPartial
      ? "Type all three of the base's coordinates as plain numbers, or leave all three empty."
      : undefined;
    if (error) return;
    const files = source === 'file' && {
      corrections: corrections?.[0],
      navigation: [...(navigation ?? [])],
      antex: antex?.[0],
    };
    onsubmit({ settings: { ...$state.snapshot(settings), ...(baseEcef && { baseEcef }) }, navigation: [], ...files });
  }
</script>

<form id="reprocess" class="stack" onsubmit={submit}>
  <h2>Corrections</h2>
  <div class="row">
    <label class="choice">
      <input type="radio" name="source" value="stored" bind:group={source} /> Those received in the field
    </label>
    <label class="choice"><input type="radio" name="source" value="file" bind:group={source} /> From a file</label>
  </div>
  <div class="stack" hidden={source !== 'file'}>
    <label>
      Corrections file, or a base's RINEX observations
      <input type="file" required={source === 'file'} bind:files={corrections} />
    </label>
    <div class="row">
      <label>Navigation files, with a base's RINEX <input type="file" multiple bind:files={navigation} /></label>
      <label>ANTEX file, for the base's antenna <input type="file" bind:files={antex} /></label>
    </div>
    <p class="quiet">
      The new positions are in the frame of these corrections, which has to be the one that the job states.
    </p>
  </div>
  <div class="row">
    {#each ['X', 'Y', 'Z'] as const as axis (axis)}
      <label>
        A single base's {axis} (m)
        <input inputmode="decimal" autocomplete="off" placeholder="as its data states" bind:value={base[axis]} />
      </label>
    {/each}
  </div>
  <h2>Settings</h2>
  <div class="row">
    <label>
      Mode
      <select bind:value={settings.mode}>
        <option value="ppp-rtk">PPP-RTK</option>
        <option value="ppp">Regional PPP (never fixes)</option>
      </select>
    </label>
    <label>
      Antenna's motion
      <select bind:value={settings.motion}>
        <option value="kinematic">Carried from point to point</option>
        <option value="static">Still throughout</option>
      </select>
    </label>
    <label>
      Bands
      <select bind:value={settings.bands}>
        <option value="all">All</option>
        <option value="L1">L1 only</option>
      </select>
    </label>
  </div>
  <div class="row">
    {#each SYSTEMS as letter (letter)}
      <label class="choice">
        <input type="checkbox" value={letter} bind:group={settings.systems} />
        {SYSTEM_NAMES[letter]}
      </label>
    {/each}
  </div>
  <Failure {error} />
</form>

<style>
  .choice {
    margin-right: 1rem;
  }

  [hidden] {
    display: none;
  }

  input[type='file'] {
    padding: 0.3rem;
  }

  input::file-selector-button {
    font: inherit;
  }
</style>
