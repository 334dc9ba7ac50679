<script lang="ts">
  import { api } from '../api';
  import { app } from '../app.svelte';
  import { downloadHeld } from '../transfer';

  const { job }: { job: string } = $props();
  let saving = $state(false);

  async function save(): Promise<void> {
    saving = true;
    await app.task.run(async () => {
      const { id, fileName } = await api.saveJobFile({ job });
      await downloadHeld(id, fileName);
    });
    saving = false;
  }
</script>

<button disabled={saving} title="One file with the job's points, history, sessions and raw data" onclick={save}>
  {saving ? 'Packing…' : 'Save job file'}
</button>
