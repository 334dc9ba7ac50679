<script lang="ts">
  import type { SYSTEM_DATUM } from '../survey/job';
  import { app } from './app.svelte';
  import { length } from './field/lengths';

  const OWN_DATUM: typeof SYSTEM_DATUM = 'system';

  const otherTheme = $derived(app.theme === 'light' ? 'dark' : 'light');
  const { job } = $derived(app);
  const frame = $derived.by(() => {
    if (!job?.settings.system) return '';
    const { name, epoch } = job.settings.frame;
    const stated = name === OWN_DATUM ? 'its datum' : name;
    return `, corrections in ${stated}${epoch === undefined ? '' : ` at ${epoch}`}`;
  });
</script>

<footer>
  <p>
    Job <strong>{job?.name}</strong>: {job?.description}{frame}
  </p>
  {#if job?.settings.system && (job.statement.refusal || job.statement.warnings.length > 0)}
    <button class="badge caution" onclick={() => (app.screen = 'job')}>Job warning</button>
  {/if}
  {#if app.live?.simulated && app.live.job === job?.name}<span class="badge simulated">SIMULATED DATA</span>{/if}
  <span class="pole">Pole <strong>{length(app.preferences?.poleHeightM)}</strong></span>
  <button aria-keyshortcuts="0" onclick={() => app.task.run(() => app.setPreferences({ theme: otherTheme }))}>
    <kbd aria-hidden="true">0</kbd>
    {otherTheme === 'dark' ? 'Dark' : 'Light'}
  </button>
</footer>

<style>
  footer {
    display: flex;
    align-items: center;
    gap: 0.9rem;
    padding: 0.15rem 0.6rem;
    border-top: 1px solid var(--border);
    background: var(--panel);
  }

  p {
    flex: 1;
    font-size: 0.88rem;
    overflow-wrap: anywhere;
  }

  .pole {
    font-size: 1.1rem;
    white-space: nowrap;
  }

  button {
    min-height: 1.7rem;
    padding: 0 0.5rem;
    border-width: 1px;
  }
</style>
