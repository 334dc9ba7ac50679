import { version } from '../../package.json';
import { Spool } from '../links/spool';
import type { JobCoordinates } from '../survey/coordinates/job-coordinates';
import { EXPORT_FORMATS, type ExportFormatName } from '../survey/exports';
import { knownEntry, measuredEntry, Tally, type Entry, type Listing } from '../survey/exports/listing';
import { jobEditWords, pointEditWords } from '../survey/exports/words';
import { jobStatement } from './job-statement';
import { flagsOf, shotFlags } from './shot-flags';
import type { SurveyStores } from './survey-stores';
import { atOnce } from './time-slices';

export interface ExportChoice {
  readonly job: string;
  readonly format: ExportFormatName;
  /** Leaves out control and design points. */
  readonly measuredOnly?: boolean;
}

export interface ExportSummary {
  readonly fileName: string;
  readonly mediaType: string;
  readonly points: number;
  /** System, unit and kind of height, for the formats that cannot say them. */
  readonly description: string;
  readonly warnings: readonly string[];
}

export interface ExportedFile extends ExportSummary {
  readonly text: string;
}

/** Given points first, then the measured ones in their order, flagged just as the point table flags them. */
function* entriesOf(
  { points, knownPoints, places }: SurveyStores,
  job: string,
  coordinates: JobCoordinates,
  measuredOnly: boolean,
): Generator<Entry> {
  if (!measuredOnly) for (const point of knownPoints.each(job)) yield knownEntry(point, coordinates);
  const fromShots = atOnce(shotFlags(places, job, coordinates, points.each(job, 'shots')));
  for (const point of points.each(job, 'in-job')) {
    const edits = points.edits(point.id).map((edit) => ({
      unixMs: edit.unixMs,
      field: edit.field,
      text: pointEditWords({ ...edit, what: edit.field }, coordinates.unit),
    }));
    const verdict = places.verdict(job, point);
    const entry = measuredEntry({ point, verdict, flags: [], edits }, coordinates);
    const flags = flagsOf(point, coordinates, fromShots.get(point.id), entry.refusal);
    yield flags.length === 0 ? entry : { ...entry, review: { point, verdict, flags, edits } };
  }
}

function spoolExport(stores: SurveyStores, choice: ExportChoice, spool: Spool): ExportSummary {
  const { jobs } = stores;
  const job = jobs.spelling(choice.job);
  const [coordinates, tally] = [jobs.coordinates(job), new Tally()];
  const listing: Listing = {
    job,
    coordinates,
    statement: jobStatement(stores, job, coordinates),
    entries: tally.count(entriesOf(stores, job, coordinates, choice.measuredOnly ?? false)),
    edits: jobs
      .edits(job)
      .map((edit) => ({ unixMs: edit.unixMs, text: jobEditWords({ ...edit, what: edit.setting }, coordinates.unit) })),
    release: version,
    unixMs: Date.now(),
  };
  const { fileEnding, mediaType, write } = EXPORT_FORMATS[choice.format];
  for (const [section, text] of write(listing)) spool.add(section, text);
  return {
    fileName: `${job.replace(/[^\p{L}\p{N}]+/gu, '-')}${tally.isSimulated ? '-SIMULATED' : ''}${fileEnding}`,
    mediaType,
    points: tally.points,
    description: coordinates.description,
    warnings: [...listing.statement.warnings, ...tally.warnings],
  };
}

/**
 * Exports the job as it is at one moment, in the same memory whatever its size. `deliver` is called only once the
 * whole file has been made, so a point that is refused leaves no part of one.
 */
export async function streamExport(
  stores: SurveyStores,
  choice: ExportChoice,
  deliver: (chunks: Iterable<string>) => unknown,
): Promise<ExportSummary> {
  const spool = new Spool();
  try {
    const summary = stores.database.transaction(() => spoolExport(stores, choice, spool))();
    await deliver(spool.chunks());
    return summary;
  } finally {
    spool.close();
  }
}

export async function exportJob(stores: SurveyStores, choice: ExportChoice): Promise<ExportedFile> {
  let text = '';
  const summary = await streamExport(stores, choice, (chunks) => (text = [...chunks].join('')));
  return { ...summary, text };
}
