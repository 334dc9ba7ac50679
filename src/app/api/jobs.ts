import { z } from 'zod';
import { readWhole } from '../../links/files';
import { FRAMES } from '../../survey/coordinates/frames';
import type { JobCoordinates } from '../../survey/coordinates/job-coordinates';
import { findSystem } from '../../survey/coordinates/register';
import { searchSystems } from '../../survey/coordinates/search';
import type { Statement } from '../../survey/coordinates/statement';
import { UNITS } from '../../survey/coordinates/units';
import { DEFAULT_JOB_SETTINGS } from '../../survey/job';
import { addGridFile, MAX_GRID_BYTES, settingsFor, settingsFrom } from '../job-settings';
import { jobStatement } from '../job-statement';
import type { Workspace } from '../workspace';
import { id, jobName, text } from './fields';
import { settingsChanges, systemText } from './job-fields';
import { procedure } from './procedure';

const MATCHES_SHOWN = 50;

export interface JobView extends Pick<
  JobCoordinates,
  'settings' | 'description' | 'systemName' | 'heightKind' | 'unit' | 'axes'
> {
  readonly name: string;
  readonly statement: Statement;
}

export function jobView(workspace: Workspace, name: string, coordinates = workspace.jobs.coordinates(name)): JobView {
  const { settings, description, systemName, heightKind, unit, axes } = coordinates;
  const statement = jobStatement(workspace, name, coordinates);
  return {
    name: workspace.jobs.find(name)?.name ?? name,
    settings,
    description,
    systemName,
    heightKind,
    unit,
    axes,
    statement,
  };
}

export const jobProcedures = {
  /** By code, or by words of the name or the area. */
  searchSystems: procedure(z.object({ query: text('The search', 200) }), async (_, { query }) => {
    const matches = await searchSystems(query);
    return { total: matches.length, matches: matches.slice(0, MATCHES_SHOWN) };
  }),

  /** The system, with the unit and frame that would go with it in this job, or in a new one. */
  findSystem: procedure(z.object({ text: systemText, job: jobName.optional() }), async ({ jobs }, { text, job }) =>
    settingsFor(await findSystem(text), job === undefined ? undefined : jobs.settings(job)),
  ),

  /** What a new job starts from. */
  jobChoices: procedure(z.void(), () => ({
    defaults: DEFAULT_JOB_SETTINGS,
    units: UNITS,
    frames: FRAMES.map(({ name }) => name),
  })),

  /** Keeps an uploaded geoid or NTv2 grid in the database, and gives what a job's settings name it by. */
  addGridFile: procedure(
    z.object({ fileId: id, kind: z.enum(['geoid', 'shift']) }),
    ({ files, jobs }, { fileId, kind }) => {
      const { name, path } = files.get(fileId);
      return addGridFile(jobs.grids, kind, name, readWhole(path, MAX_GRID_BYTES, name));
    },
  ),

  /** What a job, or a new one, would be with these changes. Nothing is stored. */
  previewJob: procedure(
    z.object({ job: jobName.optional(), settings: settingsChanges }),
    async (workspace, { job = '', settings }) => {
      const before = workspace.jobs.settings(job);
      return jobView(
        workspace,
        job,
        workspace.jobs.coordinatesFor({ ...before, ...(await settingsFrom(settings, before)) }),
      );
    },
  ),

  /** The job that measurements go into and that the screens show. */
  currentJob: procedure(z.void(), (workspace) => jobView(workspace, workspace.currentJob)),

  getJob: procedure(z.object({ job: jobName }), (workspace, { job }) => jobView(workspace, job)),

  /** The new job becomes the current one. Its unit and frame are its system's usual ones, unless given. */
  createJob: procedure(
    z.object({ name: text('The name', 100).min(1, 'Give the job a name.'), settings: settingsChanges }),
    async (workspace, { name, settings }) => {
      const chosen = await settingsFrom(settings);
      workspace.requireFreeToChoose(name);
      workspace.jobs.create(name, chosen, Date.now());
      workspace.chooseJob(name);
      return jobView(workspace, name);
    },
  ),

  chooseJob: procedure(z.object({ job: jobName }), (workspace, { job }) => {
    workspace.chooseJob(job);
    return jobView(workspace, job);
  }),

  changeJob: procedure(z.object({ job: jobName, settings: settingsChanges }), async (workspace, { job, settings }) => {
    const changes = await settingsFrom(settings, workspace.jobs.settings(job));
    if (!workspace.jobs.find(job)) workspace.jobs.create(job, {}, Date.now());
    workspace.jobs.change(job, changes, Date.now());
    workspace.announce();
    return jobView(workspace, job);
  }),
};
