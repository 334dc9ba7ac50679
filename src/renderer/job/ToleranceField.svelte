<script lang="ts">
  import type { UnitDetails } from '../../survey/coordinates/units';
  import NumberField from '../components/NumberField.svelte';

  interface Props {
    title: string;
    unit: UnitDetails;
    /** Undefined while what is typed is no tolerance. One that is not typed over keeps its exact value. */
    valueM: number | undefined;
  }

  let { title, unit, valueM = $bindable() }: Props = $props();
  const { metres, symbol, decimals } = $derived(unit.small);

  function read(typed: number | undefined): void {
    valueM = typed === undefined ? undefined : Number((typed * metres).toFixed(9));
  }
</script>

{#key metres}
  <NumberField
    label="{title} ({symbol})"
    min={0.001 / metres}
    max={10 / metres}
    {decimals}
    bind:value={() => (valueM === undefined ? undefined : valueM / metres), read}
  />
{/key}
