import { version } from '../../package.json';
import { EXPORT_FORMATS, type ExportFormatName } from '../survey/exports';
import { flaggedWarnings, knownEntry, measuredEntry, type Listing } from '../survey/exports/listing';
import { jobEditWords, pointEditWords } from '../survey/exports/words';
import { JobRows } from './job-rows';
import { jobStatement } from './job-statement';
import type { SurveyStores } from './survey-stores';

export interface ExportChoice {
  readonly job: string;
  readonly format: ExportFormatName;
  /** Leaves out control and design points. */
  readonly measuredOnly?: boolean;
}

export interface ExportedFile {
  readonly fileName: string;
  readonly mediaType: string;
  readonly text: string;
  readonly points: number;
  /** System, unit and kind of height, for the formats that cannot say them. */
  readonly description: string;
  readonly warnings: readonly string[];
}

/** Given points first, then the measured ones in their order, flagged just as the point table flags them. */
async function listingOf(stores: SurveyStores, job: string, measuredOnly: boolean): Promise<Listing> {
  const { jobs, points, knownPoints, places } = stores;
  const coordinates = jobs.coordinates(job);
  const rows = new JobRows(stores, job, coordinates);
  await rows.refresh();
  const measured = points
    .list({ job })
    .reverse()
    .map((point) => {
      const edits = points.edits(point.id).map((edit) => ({
        unixMs: edit.unixMs,
        field: edit.field,
        text: pointEditWords({ ...edit, what: edit.field }, coordinates.unit),
      }));
      const review = { point, verdict: places.verdict(job, point), flags: rows.get(point.id)?.flags ?? [], edits };
      return measuredEntry(review, coordinates);
    });
  const known = measuredOnly ? [] : knownPoints.list(job).map((point) => knownEntry(point, coordinates));
  return {
    job,
    coordinates,
    statement: jobStatement(stores, job, coordinates),
    entries: [...known, ...measured],
    edits: jobs
      .edits(job)
      .map((edit) => ({ unixMs: edit.unixMs, text: jobEditWords({ ...edit, what: edit.setting }, coordinates.unit) })),
    release: version,
    unixMs: Date.now(),
  };
}

export async function exportJob(
  stores: SurveyStores,
  { job: name, format, measuredOnly = false }: ExportChoice,
): Promise<ExportedFile> {
  const listing = await listingOf(stores, stores.jobs.spelling(name), measuredOnly);
  const { job, entries, coordinates, statement } = listing;
  const { fileEnding, mediaType, write } = EXPORT_FORMATS[format];
  const mark = entries.some(({ marks }) => marks.includes('SIMULATED')) ? '-SIMULATED' : '';
  return {
    fileName: `${job.replace(/[^\p{L}\p{N}]+/gu, '-')}${mark}${fileEnding}`,
    mediaType,
    text: write(listing),
    points: entries.length,
    description: coordinates.description,
    warnings: [...statement.warnings, ...flaggedWarnings(entries)],
  };
}
