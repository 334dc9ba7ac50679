import type { Command } from 'commander';
import { InputError } from '../formats/input-error';

async function run({ db, job, format }: { db: string; job: string; format: string }): Promise<void> {
  const { EXPORT_FORMAT_NAMES } = await import('../survey/exports');
  const formatName = EXPORT_FORMAT_NAMES.find((name) => name === format.toLowerCase());
  if (!formatName) throw new InputError(`There is no format "${format}". Choose ${EXPORT_FORMAT_NAMES.join(', ')}.`);

  const { openDatabase } = await import('../store/database');
  const { PointStore } = await import('../store/points');
  const { exportJob } = await import('../app/job-export');
  const database = openDatabase(db, { mustExist: true });
  try {
    const { text, points } = exportJob(new PointStore(database), job, formatName);
    if (points === 0) console.error(`The job "${job}" has no points yet.`);
    process.stdout.write(text);
  } finally {
    database.close();
  }
}

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description("write a job's points to standard output")
    .requiredOption('--db <file>', 'the database')
    .requiredOption('--job <name>', 'the job; the interface measures into "Default", and the demo into "Demo"')
    .option('--format <name>', 'the kind of file', 'csv')
    .action(run);
}
