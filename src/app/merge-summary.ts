import type { MergeReport } from '../store/job-file';

/** What an import did, in a sentence. */
export function mergeSummary({ job, added, changed }: MergeReport): string {
  const parts = (
    [
      [added.sessions, 'new session'],
      [changed.sessions, 'longer session'],
      [added.points, 'new point'],
      [added.known_points, 'new control or design point'],
      [(added.point_edits ?? 0) + (added.job_edits ?? 0), 'edit'],
    ] as const
  ).flatMap(([number, noun]) => (number ? [`${number} ${noun}${number === 1 ? '' : 's'}`] : []));
  const list = parts.length > 0 ? `: ${new Intl.ListFormat('en-GB').format(parts)}` : '';
  if (added.jobs) return `The job "${job}" is imported${list}.`;
  const isNews = Object.keys({ ...added, ...changed }).length > 0;
  return isNews
    ? `The job "${job}" is brought up to date${list}.`
    : `The job "${job}" already has all that is in the file.`;
}
