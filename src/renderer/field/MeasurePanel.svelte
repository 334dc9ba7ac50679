<script lang="ts" module>
  const blank = (): { name: string; code: string; note: string; suggestedFor: string } => ({
    name: '',
    code: '',
    note: '',
    suggestedFor: '',
  });
  /** What is typed for the next point stays while another screen is open. */
  const labels = $state({ point: blank(), check: blank(), stake: blank() });

  const WORDS = {
    point: { title: 'Measure a point', verb: 'Measure' },
    check: { title: 'Check shot', verb: 'Check' },
    stake: { title: 'As staked', verb: 'Store' },
  };
</script>

<script lang="ts">
  import { untrack } from 'svelte';
  import type { Shot, ShotStart } from '../../app/field/shots';
  import type { Target } from '../../survey/purpose';
  import { api } from '../api';
  import { app } from '../app.svelte';
  import AntennaSetting from '../components/AntennaSetting.svelte';
  import Failure from '../components/Failure.svelte';
  import LabelFields from '../components/LabelFields.svelte';
  import NumberField from '../components/NumberField.svelte';
  import { isFreeKey } from '../keys';
  import { Task } from '../task.svelte';
  import AnywayDialog from './AnywayDialog.svelte';
  import MeasuringState from './MeasuringState.svelte';
  import NameInUseDialog from './NameInUseDialog.svelte';
  import { poleDoubt } from './pole-doubt';
  import PoleField from './PoleField.svelte';

  type Choices = Pick<Shot, 'replace' | 'reoccupy' | 'anyway'>;

  /** A check or a stake cannot be measured until it has its `target`. */
  const { job, kind, target }: { job: string; kind: keyof typeof WORDS; target?: Target } = $props();
  let poleHeightM = $state(app.preferences?.poleHeightM);
  const leastEpochs = $derived(app.job?.settings.tolerances.epochs);
  let epochs = $derived<number | undefined>(leastEpochs);
  /** Set while the user is asked what to do about a name in use. */
  let inUse = $state.raw<Extract<ShotStart, { started: false }> & Choices>();
  let askingAnyway = $state(false);
  const task = new Task();
  /** What was saved on another screen is no answer to this one. */
  const savedElsewhere = app.savedPointId;

  const label = $derived(labels[kind]);
  const aimed = $derived(kind !== 'point');
  const lacksTarget = $derived(aimed && !target);
  const { canMeasure, hasPosition } = $derived(app.headline);
  const isReplay = $derived(Boolean(app.live?.replay));
  const doubt = $derived(poleDoubt(poleHeightM));
  const pending = $derived(app.isMeasuring);
  const suggestionKey = $derived(JSON.stringify([job, target, app.lastPointId]));

  $effect(() => {
    const suggestedFor = suggestionKey;
    untrack(() => {
      if (label.suggestedFor === suggestedFor) return;
      void task.run(async () => {
        const suggested = lacksTarget ? { name: '', code: '' } : await api.suggestLabel({ job, aimed });
        if (suggestedFor !== suggestionKey) return;
        Object.assign(label, { name: suggested.name, code: suggested.code || label.code, note: '', suggestedFor });
      });
    });
  });

  function measure(choices: Choices = {}): void {
    [inUse, askingAnyway] = [undefined, false];
    if (pending || task.busy) return;
    void task.run(async () => {
      if (lacksTarget) throw new Error('Choose the target first.');
      if (poleHeightM === undefined) throw new Error('Nothing was measured, because there is no pole height.');
      if (epochs === undefined) throw new Error('Type the number of epochs, from 1 to 3600.');
      if (!(choices.anyway ? hasPosition : canMeasure)) throw new Error(`Nothing was measured. ${app.headline.reason}`);
      const { name, code, note } = label;
      const start = await api.measure({ name, code, note, poleHeightM, epochs, aimed, ...choices });
      if (!start.started) inUse = { ...start, anyway: choices.anyway };
    });
  }

  function answer({ rename, ...choices }: Choices & { rename?: boolean }): void {
    if (rename && inUse) label.name = inUse.freeName;
    measure({ anyway: inUse?.anyway, ...choices });
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && isFreeKey(event, 'button:not([aria-current=true]), [aria-expanded=true]')) {
      // Otherwise this same press would answer the question about a name in use.
      event.preventDefault();
      measure();
    }
  }
</script>

<svelte:window {onkeydown} />

<section class="panel stack" aria-label={WORDS[kind].title}>
  <h2>{WORDS[kind].title}</h2>
  <LabelFields bind:name={label.name} bind:code={label.code} bind:note={label.note} readonly={pending} shortcuts />
  <div class="row">
    <PoleField bind:heightM={poleHeightM} readonly={pending} />
    {#key leastEpochs}
      <NumberField label="Epochs to average" min={1} max={3600} decimals={0} readonly={pending} bind:value={epochs} />
    {/key}
  </div>
  {#if doubt}<p class="message small {poleHeightM === undefined ? 'bad' : 'caution'}">{doubt}</p>{/if}
  {#if epochs && leastEpochs && epochs < leastEpochs}
    <p class="message small caution">The job asks for {leastEpochs} epochs.</p>
  {/if}
  <AntennaSetting antenna={app.preferences?.antenna} disabled={pending} onchoose={app.setAntenna} />
  {#if !pending}
    <button class="primary measure" disabled={!canMeasure || lacksTarget} onclick={() => measure()}>
      {#if isReplay}This is a replay
      {:else if app.live?.end}Not connected
      {:else if lacksTarget}Choose the target
      {:else if canMeasure}{WORDS[kind].verb} (Enter)
      {:else if app.headline.word === 'FIXED'}Waiting for precision
      {:else}Waiting for FIXED{/if}
    </button>
    {#if hasPosition && !canMeasure && !lacksTarget && !isReplay}
      <button aria-keyshortcuts="A" onclick={() => (askingAnyway = true)}>
        <kbd aria-hidden="true">A</kbd> Measure anyway…
      </button>
    {/if}
  {/if}
  <Failure error={task.error} />
  {#if app.live?.measuring && (pending || !task.error) && !(savedElsewhere && savedElsewhere === app.savedPointId)}
    <MeasuringState {job} measuring={app.live.measuring} {task} />
  {/if}
</section>

{#if inUse}<NameInUseDialog name={label.name} {...inUse} onanswer={answer} onclose={() => (inUse = undefined)} />{/if}
{#if askingAnyway}
  <AnywayDialog name={label.name} onagree={() => measure({ anyway: true })} onclose={() => (askingAnyway = false)} />
{/if}

<style>
  section {
    gap: 0.4rem;
    overflow: auto;
  }

  section > :global(*) {
    flex: none;
  }

  .measure {
    min-height: 3.2rem;
    font-size: 1.3rem;
  }

  .small {
    padding-block: 0.15rem;
    font-size: 0.88rem;
  }
</style>
