<script lang="ts">
  import { parseDecimal } from '../format';

  interface Props {
    label: string;
    /** Undefined while the text is not a number from `min` to `max` with at most `decimals` decimals. */
    value: number | undefined;
    min: number;
    max: number;
    decimals: number;
    readonly?: boolean;
    shortcut?: string;
    /** What an empty field means, where it may be empty. */
    placeholder?: string;
    /** Set while the field holds text that is not such a number. */
    invalid?: boolean;
  }

  let {
    label,
    value = $bindable(),
    min,
    max,
    decimals,
    readonly,
    shortcut,
    placeholder,
    invalid = $bindable(),
  }: Props = $props();
  // svelte-ignore state_referenced_locally (from here on the text leads, and the value follows)
  let text = $state(value?.toFixed(decimals) ?? '');

  function read(typed: string): void {
    text = typed;
    const number = parseDecimal(typed);
    const fits = number !== undefined && number >= min && number <= max && Number(number.toFixed(decimals)) === number;
    value = fits ? number : undefined;
    invalid = !fits && typed.trim() !== '';
  }
</script>

<label data-key={shortcut}>
  {label}
  <input
    inputmode="decimal"
    autocomplete="off"
    aria-invalid={value === undefined && text !== ''}
    aria-keyshortcuts={shortcut}
    {placeholder}
    {readonly}
    bind:value={() => text, read}
    onblur={() => (text = value?.toFixed(decimals) ?? text)}
  />
</label>
