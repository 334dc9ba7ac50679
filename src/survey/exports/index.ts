import { fullCsv } from './csv';
import { dxf } from './dxf';
import { geoJson, kml } from './gis';
import { landXml } from './landxml';
import type { Listing } from './listing';
import type { Passages } from './passage';
import { pointFile } from './point-file';
import { report } from './report';

export interface ExportFormat {
  /** Follows the job's name. */
  readonly fileEnding: string;
  readonly mediaType: string;
  readonly write: (listing: Listing) => Passages;
}

/** By the name that `export --format` and the API take. */
export const EXPORT_FORMATS = {
  pnezd: { fileEnding: '-PNEZD.csv', mediaType: 'text/csv', write: (listing) => pointFile(listing, 'northing') },
  penzd: { fileEnding: '-PENZD.csv', mediaType: 'text/csv', write: (listing) => pointFile(listing, 'easting') },
  csv: { fileEnding: '.csv', mediaType: 'text/csv', write: fullCsv },
  geojson: { fileEnding: '.geojson', mediaType: 'application/geo+json', write: geoJson },
  kml: { fileEnding: '.kml', mediaType: 'application/vnd.google-earth.kml+xml', write: kml },
  dxf: { fileEnding: '.dxf', mediaType: 'image/vnd.dxf', write: dxf },
  landxml: { fileEnding: '.xml', mediaType: 'application/xml', write: landXml },
  report: { fileEnding: '-report.html', mediaType: 'text/html', write: report },
} satisfies Record<string, ExportFormat>;

export type ExportFormatName = keyof typeof EXPORT_FORMATS;
export const EXPORT_FORMAT_NAMES = Object.keys(EXPORT_FORMATS) as ExportFormatName[];
