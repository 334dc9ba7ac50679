import { z } from 'zod';
import { InputError } from '../../formats/input-error';
import { JOB_FILE_EXTENSION } from '../../store/job-file';
import { mergeSummary } from '../merge-summary';
import { id, jobName } from './fields';
import { procedure } from './procedure';

export const jobFileProcedures = {
  /** Gives a held file to download. */
  saveJobFile: procedure(z.object({ job: jobName }), async ({ desk, files }, { job }) => {
    const file = files.reserve(`${job.replace(/[^\p{L}\p{N}]+/gu, '-')}.${JOB_FILE_EXTENSION}`);
    await desk.run('saveJobFile', { job, path: file.path }, { file });
    return { id: file.id, fileName: file.name };
  }),

  /** Takes an uploaded file. Its job becomes the current one. */
  importJobFile: procedure(z.object({ file: id }), async (workspace, input) => {
    // The import holds the database for as long as it takes, and a session that cannot store has to end.
    if (workspace.field?.isRunning) throw new InputError('A session is running. Stop it, then import the job.');
    const file = workspace.files.get(input.file);
    const report = await workspace.desk.run('importJobFile', file.path, { file, locks: true });
    workspace.chooseJob(report.job);
    return { job: report.job, summary: mergeSummary(report), notes: report.notes };
  }),
};
