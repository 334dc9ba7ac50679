<script lang="ts" module>
  import type { UnitDetails } from '../../survey/coordinates/units';
  import { POLE_FIELD } from '../pole';

  export const poleAdvice = ({ name, metres }: UnitDetails): string =>
    `Type the pole height in ${name}, from 0 to ${Math.floor(POLE_FIELD.max / metres)}, with at most three decimals.`;
</script>

<script lang="ts">
  import NumberField from '../components/NumberField.svelte';

  /** `heightM` changes only when something is typed, so that showing it in feet never rounds it. */
  let { heightM = $bindable(), unit }: { heightM: number | undefined; unit: UnitDetails } = $props();
</script>

<NumberField
  {...POLE_FIELD}
  label="Pole height ({unit.symbol})"
  max={POLE_FIELD.max / unit.metres}
  bind:value={() => heightM && heightM / unit.metres, (typed) => (heightM = typed && typed * unit.metres)}
/>
