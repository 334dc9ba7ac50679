import { statSync } from 'node:fs';
import { z } from 'zod';
import { EXPORT_FORMAT_NAMES } from '../../survey/exports';
import { ROLES } from '../../survey/point-list/columns';
import { SEPARATOR_NAMES } from '../../survey/point-list/table';
import type { NamedFile } from '../held-files';
import type { Workspace } from '../workspace';
import { id, jobName } from './fields';
import { procedure } from './procedure';

/** Of a row with a short name and no description. */
const ROW_BYTES = 30;

/** What is left out is worked out from the file. */
const listImport = z.object({
  fileId: id,
  job: jobName,
  kind: z.enum(['control', 'design']),
  order: z.enum(['pnezd', 'penzd']),
  encoding: z.string().max(50).optional(),
  separator: z.enum(SEPARATOR_NAMES).optional(),
  decimal: z.enum(['point', 'comma']).optional(),
  roles: z.array(z.enum(ROLES)).max(1000).optional(),
  replace: z.boolean().optional(),
});

const exportChoice = z.object({
  job: jobName,
  format: z.enum(EXPORT_FORMAT_NAMES),
  measuredOnly: z.boolean().optional(),
});

/** A list is held against all the points that the job has. */
const importSize = ({ knownPoints }: Workspace, job: string, { path }: NamedFile): number =>
  knownPoints.count(job) + (statSync(path, { throwIfNoEntry: false })?.size ?? 0) / ROW_BYTES;

const jobSize = ({ knownPoints, points }: Workspace, job: string): number =>
  knownPoints.count(job) + points.count({ job });

export const pointListProcedures = {
  /** How an uploaded list would be read. */
  previewPointList: procedure(listImport, (workspace, choices) => {
    const file = workspace.files.get(choices.fileId);
    return workspace.desk.run(
      'previewList',
      { ...choices, file },
      { points: importSize(workspace, choices.job, file) },
    );
  }),

  /** Gives a sentence that says what was imported. */
  importPointList: procedure(listImport, async (workspace, choices) => {
    const [file, inPieces] = [workspace.files.get(choices.fileId), workspace.field?.isRunning];
    const needs = { points: importSize(workspace, choices.job, file), locks: !inPieces };
    const said = await workspace.desk.run('importList', { ...choices, file, inPieces }, needs);
    workspace.announce();
    return said;
  }),

  /** Gives a held file to download. */
  exportJobToFile: procedure(exportChoice, async (workspace, choice) => {
    const file = workspace.files.reserve('The export');
    const needs = { points: jobSize(workspace, choice.job), file };
    return { id: file.id, ...(await workspace.desk.run('exportToFile', { ...choice, path: file.path }, needs)) };
  }),

  /** Gives the whole text in the reply, which suits small jobs alone. */
  exportJob: procedure(exportChoice, (workspace, choice) =>
    workspace.desk.run('exportJob', choice, { points: jobSize(workspace, choice.job) }),
  ),
};
