<script lang="ts">
  interface Props {
    name: string;
    code: string;
    note: string;
    readonly?: boolean;
    /** Whether a key leads to each field. */
    shortcuts?: boolean;
  }

  let { name = $bindable(), code = $bindable(), note = $bindable(), readonly, shortcuts }: Props = $props();
  const [nameKey, codeKey, noteKey] = $derived(shortcuts ? ['N', 'C', 'E'] : []);
</script>

<div class="row">
  <label data-key={nameKey}>
    Name <input aria-keyshortcuts={nameKey} bind:value={name} {readonly} autocomplete="off" spellcheck="false" />
  </label>
  <label data-key={codeKey}>
    Code <input aria-keyshortcuts={codeKey} bind:value={code} {readonly} autocomplete="off" spellcheck="false" />
  </label>
</div>
<div class="row">
  <label data-key={noteKey}>
    Note <input aria-keyshortcuts={noteKey} bind:value={note} {readonly} autocomplete="off" />
  </label>
</div>
