<script lang="ts">
  import { app } from '../app.svelte';
  import NumberField from '../components/NumberField.svelte';
  import { POLE_FIELD } from '../pole';
  import { unit } from './lengths';

  /** Undefined while what is typed is no pole height. */
  let { heightM = $bindable(), readonly }: { heightM: number | undefined; readonly: boolean } = $props();
  const { metres, symbol } = $derived(unit());

  function read(typed: number | undefined): void {
    const poleHeightM = (heightM = typed === undefined ? undefined : typed * metres);
    if (poleHeightM !== undefined) void app.task.run(() => app.setPreferences({ poleHeightM }));
  }
</script>

{#key metres}
  <NumberField
    {...POLE_FIELD}
    label="{metres === 1 ? 'Pole height' : 'Pole'} ({symbol})"
    max={POLE_FIELD.max / metres}
    shortcut="H"
    {readonly}
    bind:value={() => (heightM === undefined ? undefined : heightM / metres), read}
  />
{/key}
