<script lang="ts">
  /** A row of a `<dl class="figures">`. */
  const { label, value }: { label: string; value: string } = $props();
</script>

<div>
  <dt>{label}</dt>
  <dd>{value}</dd>
</div>
