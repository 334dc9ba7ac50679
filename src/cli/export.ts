import type { Command } from 'commander';
import { InputError } from '../formats/input-error';
import { parseJobName } from './arguments';
import { withDatabase } from './database';
import { say, warn } from './terminal';

interface Flags {
  readonly db: string;
  readonly job: string;
  readonly format: string;
  readonly measuredOnly?: boolean;
}

async function print(chunks: Iterable<string>): Promise<void> {
  for (const chunk of chunks) await new Promise((written) => process.stdout.write(chunk, written));
}

async function run({ db, job, format, measuredOnly }: Flags): Promise<void> {
  const { EXPORT_FORMAT_NAMES } = await import('../survey/exports');
  const formatName = EXPORT_FORMAT_NAMES.find((name) => name === format.toLowerCase());
  if (!formatName) throw new InputError(`There is no format "${format}". Choose ${EXPORT_FORMAT_NAMES.join(', ')}.`);

  const { surveyStores } = await import('../app/survey-stores');
  const { streamExport } = await import('../app/job-export');
  await withDatabase(db, async (database) => {
    // Each page is read once, so there is nothing to gain from SQLite's 16 MB of them.
    database.pragma('cache_size = -2000');
    const file = await streamExport(surveyStores(database), { job, format: formatName, measuredOnly }, print);
    say(file.points === 0 ? `The job "${job}" has no points yet.` : `${file.description}.`);
    file.warnings.forEach(warn);
  });
}

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description("write a job's points to standard output")
    .requiredOption('--db <file>', 'the database')
    .requiredOption('--job <name>', 'the job', parseJobName)
    .option('--format <name>', 'pnezd, penzd, csv, geojson, kml, dxf, landxml or report', 'csv')
    .option('--measured-only', 'leave out control and design points')
    .action(run);
}
