import { z } from 'zod';
import { InputError } from '../../formats/input-error';
import type { Change, PointFields } from '../../store/point-changes';
import { antennaOf } from '../../survey/antenna';
import type { TaskNeeds } from '../office-desk';
import type { PointsChange } from '../office-tasks';
import { SORT_COLUMNS, TABLE_VIEWS } from '../point-table';
import { filtered, inSlices } from '../time-slices';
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
  const { rows } = await pointTable.query(choice.query);
  const ids = (await inSlices(filtered(rows, (row) => !except.has(row.id)))).map((row) => row.id);
  if (ids.length === choice.count) return { job: choice.query.job, ids };
  throw new InputError('The points have changed since you selected them. Nothing was done: select them again.');
}

/** A change is one transaction, and a receiver's data is not read meanwhile. */
const MOST_WHILE_RUNNING = 5000;

function needsOfChange({ field }: Workspace, points: number): TaskNeeds {
  if (!field?.isRunning || points <= MOST_WHILE_RUNNING) return { points, locks: true };
  throw new InputError('Changing so many points at once would hold up the running session. Stop it first.');
}

async function changeAll(
  workspace: Workspace,
  choice: PointChoice,
  fields: Partial<PointFields>,
  ...words: PointsChange['words']
): Promise<Change | undefined> {
  const { job, ids } = await chosen(workspace, choice);
  return workspace.desk.run('changePoints', { job, ids, fields, words }, needsOfChange(workspace, ids.length));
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
      return changeAll(workspace, points, fields, `Set ${settings.join(', ')} on`);
    },
  ),

  deletePoints: procedure(selection, (workspace, points) =>
    changeAll(workspace, points, { replaced: true, deleted: true }, 'Deleted'),
  ),

  /** Brings back deleted and replaced points, if their names are free. */
  restorePoints: procedure(selection, (workspace, points) =>
    changeAll(workspace, points, { replaced: false, deleted: false }, 'Restored'),
  ),

  /** Gives up reprocessed positions for those of the field. */
  returnToMeasured: procedure(selection, (workspace, points) =>
    changeAll(workspace, points, { reprocessed: null }, 'Returned', 'to as measured'),
  ),

  undoChange: procedure(z.object({ id }), (workspace, { id }) =>
    workspace.desk.run(
      'undoChange',
      id,
      needsOfChange(workspace, workspace.points.changes.sizeOf(id, MOST_WHILE_RUNNING + 1)),
    ),
  ),
};
