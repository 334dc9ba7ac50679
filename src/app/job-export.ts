import { InputError } from '../formats/input-error';
import type { PointStore } from '../store/points';
import { EXPORT_FORMATS, type ExportFormatName } from '../survey/exports';

export interface ExportedFile {
  readonly fileName: string;
  readonly mediaType: string;
  readonly text: string;
  readonly points: number;
}

/** The job's points in the order that they were measured. */
export function exportJob(store: PointStore, jobName: string, formatName: ExportFormatName): ExportedFile {
  const jobs = store.jobNames();
  const job =
    jobs.find((name) => name === jobName) ?? jobs.find((name) => name.toLowerCase() === jobName.toLowerCase());
  if (job === undefined) {
    const known = jobs.length > 0 ? `Its jobs are ${jobs.map((name) => `"${name}"`).join(', ')}` : 'It has no jobs yet';
    throw new InputError(`The database has no job named "${jobName}". ${known}.`);
  }
  const points = store.list({ job }).reverse();
  const { extension, mediaType, write } = EXPORT_FORMATS[formatName];
  const mark = points.some((point) => point.measurement.simulated) ? '-SIMULATED' : '';
  const fileName = `${job.replace(/[^\p{L}\p{N}]+/gu, '-')}${mark}.${extension}`;
  return { fileName, mediaType, text: write(points), points: points.length };
}
