import { statSync } from 'node:fs';
import { withoutPasswords } from '../links/source';

const REDRAW_MS = 200;
const CLEAR_LINE = '\r\x1b[K';
/** What a terminal would obey instead of showing. */
const CONTROLS = /(?![\t\n])\p{Cc}/gu;

let progressShown = false;

export function endProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

/** A line on standard error, which is for all that is not a result. Text from a file or a caster stays text. */
export function say(text: string): void {
  endProgress();
  process.stderr.write(`${withoutPasswords(text).replace(CONTROLS, '\uFFFD')}\n`);
}

export const warn = (text: string): void => say(`warning: ${text}`);
export const complain = (text: string): void => say(`trigpoint: ${text}`);

/** Shows how much of some files has been read, when standard error is a terminal and the run is long. */
export function progressThrough(paths: readonly string[], doing: string): (moreBytes: number) => void {
  if (!process.stderr.isTTY) return () => undefined;
  const totalBytes = paths.reduce((sum, path) => sum + (statSync(path, { throwIfNoEntry: false })?.size ?? 0), 0);
  let [readBytes, drawnAt] = [0, performance.now()];
  return (moreBytes) => {
    readBytes += moreBytes;
    if (totalBytes === 0 || performance.now() - drawnAt < REDRAW_MS) return;
    drawnAt = performance.now();
    process.stderr.write(`${CLEAR_LINE}${doing} ${Math.min(100, Math.floor((100 * readBytes) / totalBytes))} %`);
    progressShown = true;
  };
}
