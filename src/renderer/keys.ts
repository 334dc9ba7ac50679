/** A plain key press that no field, button or dialog has a use for. */
export function isFreeKey(event: KeyboardEvent, takenBy: string): boolean {
  if (event.ctrlKey || event.altKey || event.metaKey || event.repeat) return false;
  if (document.querySelector('dialog[open]')) return false;
  return !(event.target instanceof Element && event.target.closest(takenBy));
}
