<script lang="ts">
  interface Props {
    title: string;
    /** What the file is, for a screen reader. */
    label: string;
    disabled?: boolean;
    onfile: (file: File) => unknown;
  }

  const { title, label, disabled, onfile }: Props = $props();
  let picker: HTMLInputElement;

  function take(): void {
    const file = picker.files?.[0];
    // Otherwise the same file, once mended, could not be chosen again.
    picker.value = '';
    if (file) onfile(file);
  }
</script>

<button type="button" {disabled} onclick={() => picker.click()}>{title}</button>
<input type="file" hidden aria-label={label} bind:this={picker} onchange={take} />
