// Work on a whole job or session. Its inputs and results are plain data, so that a thread can do it: see office-desk.ts.
import { writeWhole } from '../links/output-file';
import { importJobFile, saveJobFile } from '../store/job-file';
import type { PointFields } from '../store/point-changes';
import { exportJob, streamExport, type ExportChoice } from './job-export';
import { importList, previewList } from './list-import';
import { sessionRinex, zipped } from './session-rinex';
import type { SurveyStores } from './survey-stores';

export interface PointsChange {
  readonly job: string;
  readonly ids: readonly string[];
  readonly fields: Partial<PointFields>;
  /** The words of its summary on either side of the points: a name, or how many. */
  readonly words: readonly [before: string, after?: string];
}

export const OFFICE_TASKS = {
  exportJob,
  previewList,
  importList,

  exportToFile: (stores: SurveyStores, { path, ...choice }: ExportChoice & { path: string }) =>
    streamExport(stores, choice, (chunks) => writeWhole(path, chunks)),

  changePoints: ({ points }: SurveyStores, { job, ids, fields, words: [before, after = ''] }: PointsChange) => {
    const which = (count: number): string =>
      ids.length === 1 ? points.get(ids[0]).name : `${count} point${count === 1 ? '' : 's'}`;
    const updates = ids.map((id) => [id, fields] as const);
    return points.changes.apply(job, updates, (count) => `${before} ${which(count)} ${after}`.trimEnd(), Date.now());
  },

  undoChange: ({ points }: SurveyStores, id: string) => points.changes.undo(id, Date.now()),

  saveRinex: ({ sessions }: SurveyStores, { sessionId, path }: { sessionId: string; path: string }) => {
    const { files, notes } = sessionRinex(sessions, sessionId);
    writeWhole(path, zipped(files));
    return { names: files.map(({ name }) => name), notes };
  },

  saveJobFile: ({ database }: SurveyStores, { job, path }: { job: string; path: string }) =>
    saveJobFile(database.name, job, path),

  importJobFile: ({ database }: SurveyStores, path: string) => importJobFile(database.name, path),
};

export type TaskName = keyof typeof OFFICE_TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof OFFICE_TASKS)[Name]>[1];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof OFFICE_TASKS)[Name]>>;

export interface Task<Name extends TaskName = TaskName> {
  readonly name: Name;
  readonly input: TaskInput<Name>;
}

export function runTask<Name extends TaskName>(
  stores: SurveyStores,
  { name, input }: Task<Name>,
): TaskResult<Name> | Promise<TaskResult<Name>> {
  // TypeScript cannot see that a name picks its function and its input together.
  const task = OFFICE_TASKS[name] as (stores: SurveyStores, input: unknown) => TaskResult<Name>;
  return task(stores, input);
}
