import { z } from 'zod';
import type { JobCoordinates } from '../../survey/coordinates/job-coordinates';
import { findSystem } from '../../survey/coordinates/register';
import type { JobSettings } from '../../survey/job';
import type { Workspace } from '../workspace';
import { id, jobName, text } from './fields';
import { settingsChanges, type SettingsChanges } from './job-fields';
import { procedure } from './procedure';

export type JobView = { readonly name: string } & Pick<
  JobCoordinates,
  'settings' | 'description' | 'heightKind' | 'unit' | 'axes'
>;

export function jobView({ jobs }: Workspace, name: string): JobView {
  const { settings, description, heightKind, unit, axes } = jobs.coordinates(name);
  return { name: jobs.find(name)?.name ?? name, settings, description, heightKind, unit, axes };
}

async function settingsFrom({ system, ...others }: SettingsChanges): Promise<Partial<JobSettings>> {
  const changes = { ...others, system: system ? await findSystem(system) : system };
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([setting, value]) => [setting, value || undefined]));
}

export const jobProcedures = {
  /** The job that measurements go into and that the screens show. */
  currentJob: procedure(z.void(), (workspace) => jobView(workspace, workspace.currentJob)),

  getJob: procedure(z.object({ job: jobName }), (workspace, { job }) => jobView(workspace, job)),

  /** The new job becomes the current one. Its unit is the system's, unless one is given. */
  createJob: procedure(
    z.object({ name: text('The name', 100).min(1, 'Give the job a name.'), settings: settingsChanges }),
    async (workspace, { name, settings }) => {
      const chosen = await settingsFrom(settings);
      workspace.requireFreeToChoose(name);
      workspace.jobs.create(name, { unit: chosen.system?.unit ?? 'm', ...chosen }, Date.now());
      workspace.chooseJob(name);
      return jobView(workspace, name);
    },
  ),

  chooseJob: procedure(z.object({ job: jobName }), (workspace, { job }) => {
    workspace.chooseJob(job);
    return jobView(workspace, job);
  }),

  changeJob: procedure(z.object({ job: jobName, settings: settingsChanges }), async (workspace, { job, settings }) => {
    const changes = await settingsFrom(settings);
    if (!workspace.jobs.find(job)) workspace.jobs.create(job, {}, Date.now());
    workspace.jobs.change(job, changes, Date.now());
    workspace.announce();
    return jobView(workspace, job);
  }),

  /** Control and design points, with their coordinates in the job's unit. */
  listKnownPoints: procedure(
    z.object({ job: jobName, deleted: z.boolean().optional() }),
    ({ jobs, knownPoints }, { job, deleted }) => {
      const coordinates = jobs.coordinates(job);
      return knownPoints.list(job, { deleted }).map((point) => ({ ...point, ...coordinates.given(point) }));
    },
  ),

  setKnownPointsDeleted: procedure(
    z.object({ ids: z.array(id), deleted: z.boolean() }),
    (workspace, { ids, deleted }) => workspace.knownPoints.setDeleted(ids, deleted),
  ),
};
