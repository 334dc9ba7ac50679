import type { Point } from './point';
import { pointsCsv } from './points-csv';

export interface ExportFormat {
  readonly extension: string;
  readonly mediaType: string;
  readonly write: (points: readonly Point[]) => string;
}

/** By the name that `export --format` and the API take. */
export const EXPORT_FORMATS = {
  csv: { extension: 'csv', mediaType: 'text/csv', write: pointsCsv },
} satisfies Record<string, ExportFormat>;

export type ExportFormatName = keyof typeof EXPORT_FORMATS;
export const EXPORT_FORMAT_NAMES = Object.keys(EXPORT_FORMATS) as ExportFormatName[];
