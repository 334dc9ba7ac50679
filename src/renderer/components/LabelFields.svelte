<script lang="ts">
  interface Props {
    name: string;
    code: string;
    note: string;
    readonly?: boolean;
  }

  let { name = $bindable(), code = $bindable(), note = $bindable(), readonly }: Props = $props();
</script>

<div class="row">
  <label>Name <input bind:value={name} {readonly} autocomplete="off" spellcheck="false" /></label>
  <label>Code <input bind:value={code} {readonly} autocomplete="off" spellcheck="false" /></label>
</div>
<div class="row">
  <label>Note <input bind:value={note} {readonly} autocomplete="off" /></label>
</div>
