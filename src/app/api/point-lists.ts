import { z } from 'zod';
import { readWhole } from '../../links/files';
import { EXPORT_FORMAT_NAMES } from '../../survey/exports';
import { ROLES } from '../../survey/point-list/columns';
import { SEPARATOR_NAMES } from '../../survey/point-list/table';
import { exportJob } from '../job-export';
import { applyImport, MAX_LIST_BYTES, planImport, type ImportPlan } from '../point-import';
import type { Workspace } from '../workspace';
import { id, jobName } from './fields';
import { procedure } from './procedure';

const PREVIEW_ROWS = 50;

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

function planOf({ files, jobs, knownPoints }: Workspace, choices: z.infer<typeof listImport>): ImportPlan {
  const { name, path } = files.get(choices.fileId);
  const file = { name, bytes: readWhole(path, MAX_LIST_BYTES, name) };
  return planImport(file, choices, jobs.coordinates(choices.job), knownPoints.list(choices.job));
}

export const pointListProcedures = {
  /** How an uploaded list would be read. The rows shown are the first ones and the first bad ones. */
  previewPointList: procedure(listImport, (workspace, choices) => {
    const { layout, points, news, namesakes, problems, warnings } = planOf(workspace, choices);
    const { isUnicode, separator, decimal, roles, header, rows } = layout;
    const badLines = new Set(problems.slice(0, PREVIEW_ROWS).map(({ line }) => line));
    const shown = rows.filter(({ line }, index) => index < PREVIEW_ROWS || badLines.has(line));
    return {
      layout: { isUnicode, separator, decimal, roles, headings: header?.cells },
      rows: shown.map((row) => ({ ...row, isBad: badLines.has(row.line) })),
      counts: { rows: rows.length, points: points.length, news: news.length, namesakes, problems: problems.length },
      problems: problems.slice(0, PREVIEW_ROWS).map(({ text }) => text),
      warnings,
    };
  }),

  /** Gives a sentence that says what was imported. */
  importPointList: procedure(listImport, (workspace, choices) => {
    const said = applyImport(workspace.knownPoints, planOf(workspace, choices), choices);
    workspace.announce();
    return said;
  }),

  exportJob: procedure(
    z.object({ job: jobName, format: z.enum(EXPORT_FORMAT_NAMES), measuredOnly: z.boolean().optional() }),
    exportJob,
  ),
};
