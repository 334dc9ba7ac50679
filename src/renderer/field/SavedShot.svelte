<script lang="ts">
  import type { ApiResult } from '../../app/api';
  import { api } from '../api';
  import Failure from '../components/Failure.svelte';
  import { horizontalM } from '../format';
  import { Task } from '../task.svelte';
  import { cutOrFill, length, signed, unit } from './lengths';
  import { targetName } from './place-words';
  import { places } from './places.svelte';

  const props: { job: string; id: string; name: string } = $props();
  const job = $derived(props.job);
  const id = $derived(props.id);
  let described = $state.raw<ApiResult<'describeShots'>[number]>();
  const shot = $derived(described?.id === id ? described : undefined);
  const isUnfixed = $derived(shot !== undefined && shot.status !== 'fixed');
  const isVague = $derived(shot?.isPrecise === false);
  const task = new Task();

  const load = async (): Promise<void> => void ([described] = await api.describeShots({ job, ids: [id] }));

  function combine(combined: boolean): void {
    void task.run(async () => {
      await api.combineReoccupation({ id, combined });
      places.refresh();
      await load();
    });
  }

  $effect(() => void task.run(load));
</script>

<div class="message {!shot ? 'idle' : shot.verdict?.ok === false ? 'bad' : isUnfixed || isVague ? 'caution' : 'good'}">
  <p class="large">{props.name} is saved{isUnfixed ? ` as ${shot?.status.toUpperCase()}` : ''}.</p>
  {#if shot?.purpose && shot.verdict}
    {@const { purpose, verdict } = shot}
    <p><strong>{verdict.ok ? 'Within tolerance' : 'OUT OF TOLERANCE'}</strong> on {targetName(purpose.target)}.</p>
    <p>
      {length(verdict.horizontalM)} off{#if verdict.upM === undefined}.
      {:else if purpose.kind === 'stake'}, {cutOrFill(verdict.upM).toLowerCase()} {length(Math.abs(verdict.upM))}.
      {:else}, height {signed(verdict.upM)} {unit().symbol}.{/if}
    </p>
    {#if purpose.kind === 'reoccupation'}
      <div class="row spread">
        <strong>{purpose.combined ? 'Combined.' : 'Not combined.'}</strong>
        <button aria-keyshortcuts="B" onclick={() => combine(!purpose.combined)}>
          <kbd aria-hidden="true">B</kbd>
          {purpose.combined ? 'Keep apart' : 'Combine'}
        </button>
      </div>
    {/if}
  {:else if shot}
    <p>
      1σ {length(horizontalM(shot.sdM))}, vertical {length(shot.sdM.up)}{isVague
        ? ", which is outside the job's tolerance"
        : ''}.
    </p>
  {/if}
</div>
<Failure error={task.error} />
