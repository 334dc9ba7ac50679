import { z } from 'zod';
import { antennaOf } from '../../survey/antenna';
import { jobEditWords, pointEditWords } from '../../survey/exports/words';
import { antennaChoice, calibrationFor } from './antennas';
import { id, jobName, pointDetails } from './fields';
import { procedure } from './procedure';

export const pointProcedures = {
  listJobs: procedure(z.void(), ({ points }) => points.jobNames()),

  /** A point with its history, oldest first. */
  describePoint: procedure(z.object({ id }), ({ jobs, points, places }, { id }) => {
    const [point, job] = [points.get(id), points.jobOf(id)];
    const { unit } = jobs.coordinates(job);
    const edits = points.edits(id).map((edit) => ({
      unixMs: edit.unixMs,
      text: pointEditWords({ ...edit, what: edit.field }, unit),
    }));
    return { point, edits, verdict: places.verdict(job, point) };
  }),

  /** The antenna stays as it is unless one is given. */
  correctPoint: procedure(z.object({ id, ...pointDetails, antenna: antennaChoice.optional() }), (workspace, input) => {
    const { id, antenna: choice, ...corrected } = input;
    const antenna = choice ? antennaOf(calibrationFor(workspace, choice)) : workspace.points.get(id).antenna;
    return workspace.points.correct(id, { ...corrected, antenna }, Date.now());
  }),

  /** The changes to a job's points, newest first, and those to its settings. */
  jobHistory: procedure(z.object({ job: jobName }), ({ jobs, points }, { job }) => ({
    changes: points.changes.list(job),
    settings: jobs.edits(job).map((edit) => ({
      unixMs: edit.unixMs,
      summary: `The job: ${jobEditWords({ ...edit, what: edit.setting }, jobs.coordinates(job).unit)}`,
    })),
  })),
};
