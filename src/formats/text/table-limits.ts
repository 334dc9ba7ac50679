import { InputError } from '../input-error';
import { MAX_LINE_BYTES } from './line';

/** Refuses a table, whose lines end in LF, that is past the limits, before the slow work of parsing it. */
export function checkTableSize(text: string, sourceName: string, mostLines: number): void {
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    if (line > mostLines) throw new InputError(`${sourceName} has more than ${mostLines} lines. Split it.`);
    if (end - start > MAX_LINE_BYTES) {
      throw new InputError(`${sourceName}, line ${line}: the line is longer than ${MAX_LINE_BYTES} characters.`);
    }
    start = end + 1;
  }
}
