import type { SessionEvent } from '../app/session';
import { SOLUTION_HEADER, solutionRow } from '../rover/solution-csv';
import { say } from './terminal';

export const SIMULATED_WARNING = 'These positions are simulated. They were not measured.';

export const printHeader = (): void => void process.stdout.write(`${SOLUTION_HEADER}\n`);

/** Solutions go to standard output as rows, and all else to standard error, where a fault names its link. */
export function printEvent(event: SessionEvent): void {
  if (event.kind === 'solution') process.stdout.write(`${solutionRow(event.solution)}\n`);
  if (event.kind === 'solution' || event.kind === 'ended' || (event.kind === 'link' && event.state === 'closed'))
    return;
  const level = event.kind === 'notice' ? event.level : event.state === 'retrying' ? 'warning' : 'info';
  say(level === 'info' ? event.text : [level, event.link, event.text].filter(Boolean).join(': '));
}
