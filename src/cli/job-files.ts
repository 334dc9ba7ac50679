import type { Command } from 'commander';
import { refuseIfInput } from '../links/output-file';
import { parseJobName } from './arguments';
import { say, warn } from './terminal';

async function save({ db, job, out }: { db: string; job: string; out: string }): Promise<void> {
  refuseIfInput(out, [db, `${db}-wal`]);
  const { saveJobFile } = await import('../store/job-file');
  await saveJobFile(db, job, out);
  say(`The job "${job}" is saved as ${out}.`);
}

async function load(file: string, { db }: { db: string }): Promise<void> {
  const { importJobFile } = await import('../store/job-file');
  const { mergeSummary } = await import('../app/merge-summary');
  const report = await importJobFile(db, file);
  console.log(mergeSummary(report));
  report.notes.forEach(warn);
}

export function addJobFileCommands(program: Command): void {
  program
    .command('export-job')
    .description('save a job as one file, with its sessions, raw data, points, history and grids')
    .requiredOption('--db <file>', 'the database')
    .requiredOption('--job <name>', 'the job', parseJobName)
    .requiredOption('--out <file>', 'the job file to write, usually NAME.trigjob')
    .action(save);
  program
    .command('import-job')
    .description('add a job file to a database, or merge it with the copy that is there')
    .argument('<file>', 'the job file')
    .requiredOption('--db <file>', 'the database, which is made if it does not exist')
    .action(load);
}
