<script lang="ts">
  import type { ProfileFiles } from '../../app/profile-files';
  import { api } from '../api';
  import Dialog from '../components/Dialog.svelte';
  import Failure from '../components/Failure.svelte';
  import { Task } from '../task.svelte';
  import { base64Of } from '../transfer';

  type Kind = keyof ProfileFiles;

  const FILES: readonly (readonly [Kind, string])[] = [
    ['clasGrid', 'Grid definition (clas_grid.def)'],
    ['oceanLoading', 'Ocean loading (clas_grid.blq)'],
  ];
  /** Enough of a file that is far too large for the back end to say so. */
  const MOST_READ_BYTES = 500_000;
  let { files = $bindable(), onclose }: { files: ProfileFiles; onclose: () => void } = $props();
  const task = new Task();

  async function choose(kind: Kind, input: HTMLInputElement): Promise<void> {
    const file = input.files?.[0];
    if (!file) return;
    const chosen = { [kind]: { name: file.name, base64: await base64Of(file, 0, MOST_READ_BYTES) } };
    input.value = '';
    await api.checkProfileFiles(chosen);
    files = { ...files, ...chosen };
  }
</script>

<Dialog title="Files for CLAS" {onclose}>
  <p>
    CLAS, in Japan, needs its grid definition. Without its ocean loading, heights swing by up to 3 cm. Both are in the
    folder “data” of CLASLIB, at sys.qzss.go.jp/dod/en/downloads/clas.html. They are kept with the connection.
  </p>
  {#each FILES as [kind, label] (kind)}
    {#if files[kind]}
      <div class="row spread message good">
        <p>{label}<br /><strong>{files[kind].name}</strong></p>
        <button type="button" onclick={() => (files = { ...files, [kind]: undefined })}>Remove</button>
      </div>
    {:else}
      <label>
        {label} <input type="file" onchange={({ currentTarget }) => task.run(() => choose(kind, currentTarget))} />
      </label>
    {/if}
  {/each}
  <Failure error={task.error} />
  <button type="button" class="primary" onclick={onclose}>Done</button>
</Dialog>
