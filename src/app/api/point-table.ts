import { z } from 'zod';
import { InputError } from '../../formats/input-error';
import type { Change, PointFields } from '../../store/point-changes';
import { antennaOf } from '../../survey/antenna';
import { SORT_COLUMNS, TABLE_VIEWS } from '../point-table';
import type { Workspace } from '../workspace';
import { antennaChoice, calibrationFor } from './antennas';
import { id, jobName, pointDetails, text } from './fields';
import { jobView } from './jobs';
import { procedure } from './procedure';

const query = z.object({
  job: jobName,
  sessionId: id.optional(),
  view: z.enum(TABLE_VIEWS),
  search: text('The search', 1000),
  sort: z.enum(SORT_COLUMNS),
  descending: z.boolean(),
});

/** Points by their ids, or all that a query finds but a few. `count` is how many the user saw it find. */
const selection = z.union([
  z.object({ job: jobName, ids: z.array(id) }),
  z.object({ query, except: z.array(id), count: z.int() }),
]);
export type PointChoice = z.infer<typeof selection>;

async function chosen({ pointTable }: Workspace, choice: PointChoice): Promise<{ job: string; ids: string[] }> {
  if ('ids' in choice) return choice;
  const except = new Set(choice.except);
  const ids = (await pointTable.query(choice.query)).rows.map((row) => row.id).filter((each) => !except.has(each));
  if (ids.length === choice.count) return { job: choice.query.job, ids };
  throw new InputError('The points have changed since you selected them. Nothing was done: select them again.');
}

/** A change is one transaction, and a receiver's data is not read meanwhile. */
const MOST_WHILE_RUNNING = 5000;

function requireTimeFor({ field }: Workspace, points: number): void {
  if (!field?.isRunning || points <= MOST_WHILE_RUNNING) return;
  throw new InputError('Changing so many points at once would hold up the running session. Stop it first.');
}

/** `summarise` is given the points in words: a name, or how many. */
async function changeAll(
  workspace: Workspace,
  choice: PointChoice,
  fields: Partial<PointFields>,
  summarise: (points: string) => string,
): Promise<Change | undefined> {
  const { job, ids } = await chosen(workspace, choice);
  requireTimeFor(workspace, ids.length);
  const words = (count: number): string =>
    ids.length === 1 ? workspace.points.get(ids[0]).name : `${count} point${count === 1 ? '' : 's'}`;
  const updates = ids.map((each) => [each, fields] as const);
  return workspace.points.changes.apply(job, updates, (count) => summarise(words(count)), Date.now());
}

export const pointTableProcedures = {
  /** A page of the table. An offset past the end gives the last page. */
  pointTable: procedure(
    z.object({ query, offset: z.int().min(0), limit: z.int().min(1).max(1000) }),
    async (workspace, { query, offset: wanted, limit }) => {
      const { rows, counts } = await workspace.pointTable.query(query);
      const offset = wanted < rows.length ? wanted : Math.max(0, Math.ceil(rows.length / limit) - 1) * limit;
      const job = jobView(workspace, query.job);
      return { query, job, counts, found: rows.length, offset, rows: rows.slice(offset, offset + limit) };
    },
  ),

  /** What is not given stays as each point has it. */
  editPoints: procedure(
    z.object({
      points: selection,
      code: pointDetails.code.exactOptional(),
      note: pointDetails.note.exactOptional(),
      poleHeightM: pointDetails.poleHeightM.exactOptional(),
      antenna: antennaChoice.exactOptional(),
    }),
    (workspace, { points, antenna: choice, ...others }) => {
      const antenna = choice && (antennaOf(calibrationFor(workspace, choice)) ?? null);
      const { code, note, poleHeightM } = others;
      const { unit } = workspace.jobs.coordinates('ids' in points ? points.job : points.query.job);
      const settings = [
        code !== undefined && `code “${code}”`,
        note !== undefined && 'the note',
        poleHeightM !== undefined && `pole height ${(poleHeightM / unit.metres).toFixed(3)} ${unit.symbol}`,
        antenna !== undefined && `antenna ${antenna?.name ?? 'none'}`,
      ].filter((setting) => typeof setting === 'string');
      const fields = { ...others, ...(antenna !== undefined && { antenna }) };
      return changeAll(workspace, points, fields, (which) => `Set ${settings.join(', ')} on ${which}`);
    },
  ),

  deletePoints: procedure(selection, (workspace, points) =>
    changeAll(workspace, points, { replaced: true, deleted: true }, (which) => `Deleted ${which}`),
  ),

  /** Brings back deleted and replaced points, if their names are free. */
  restorePoints: procedure(selection, (workspace, points) =>
    changeAll(workspace, points, { replaced: false, deleted: false }, (which) => `Restored ${which}`),
  ),

  /** Gives up reprocessed positions for those of the field. */
  returnToMeasured: procedure(selection, (workspace, points) =>
    changeAll(workspace, points, { reprocessed: null }, (which) => `Returned ${which} to as measured`),
  ),

  undoChange: procedure(z.object({ id }), (workspace, { id }) => {
    requireTimeFor(workspace, workspace.points.changes.sizeOf(id));
    return workspace.points.changes.undo(id, Date.now());
  }),
};
