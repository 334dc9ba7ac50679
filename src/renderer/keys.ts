const TYPED_IN = 'input:not([type=checkbox], [type=radio]), select, textarea';

const isPlain = (event: KeyboardEvent): boolean =>
  !(event.ctrlKey || event.altKey || event.metaKey || event.repeat || event.defaultPrevented);
const isIn = ({ target }: KeyboardEvent, selector: string): boolean =>
  target instanceof Element && target.closest(selector) !== null;
const openDialog = (): Element | undefined => [...document.querySelectorAll('dialog[open]')].at(-1);

/** A plain key press that no field, button or dialog has a use for. */
export const isFreeKey = (event: KeyboardEvent, takenBy: string): boolean =>
  isPlain(event) && !openDialog() && !isIn(event, takenBy);

/**
 * Presses the button, or enters the field, whose `aria-keyshortcuts` names the key. In a field, where letters and digits
 * are text, a shortcut needs Alt, and Esc leaves the field.
 */
export function pressShortcut(event: KeyboardEvent): void {
  const withAlt = event.altKey && !event.ctrlKey && !event.metaKey;
  const isEscape = event.key === 'Escape';
  if (!withAlt && !(isPlain(event) && (isEscape || !isIn(event, TYPED_IN)))) return;
  // The digit row is told by its place, since some keyboards give its digits only with Shift.
  const digit = /^Digit(\d)$/.exec(event.code)?.[1];
  const controls = [...(openDialog() ?? document).querySelectorAll<HTMLElement>('[aria-keyshortcuts]:not(:disabled)')];
  const controlFor = (key = ''): HTMLElement | undefined =>
    controls.find((control) => control.ariaKeyShortcuts?.toLowerCase().split(' ').includes(key.toLowerCase()));
  const control = controlFor(event.key) ?? controlFor(digit);
  if (control) event.preventDefault();
  if (control instanceof HTMLInputElement) {
    control.focus();
    control.select();
  } else if (control) {
    control.click();
  } else if (isEscape && !openDialog() && event.target instanceof HTMLElement) {
    event.target.blur();
  }
}
