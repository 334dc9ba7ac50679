import type { SessionEvent } from '../app/session';
import { SOLUTION_HEADER, solutionRow } from '../rover/solution-csv';
import { say, warn } from './terminal';

export const SIMULATED_WARNING = 'These positions are simulated. They were not measured.';

export const printHeader = (): void => void process.stdout.write(`${SOLUTION_HEADER}\n`);

/** Solutions go to standard output as rows, and all else to standard error. */
export function printEvent(event: SessionEvent): void {
  if (event.kind === 'solution') process.stdout.write(`${solutionRow(event.solution)}\n`);
  else if (event.kind === 'notice') (event.level === 'info' ? say : warn)(event.text);
  else if (event.kind === 'link' && event.state !== 'closed') (event.state === 'retrying' ? warn : say)(event.text);
}
