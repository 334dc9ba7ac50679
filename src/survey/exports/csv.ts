import { RAD_PER_DEG, toGeodetic, type Geodetic } from '../../gnss/geodesy';
import { formatGpsTime } from '../../gnss/time';
import type { Vector3 } from '../../gnss/vector';
import { precisionOf, type Point } from '../point';
import { purposeWords } from '../point-flags';
import { delimited, type Cell } from './delimited';
import type { Entry, Listing } from './listing';
import type { Passages } from './passage';
import { utcText } from './words';

interface Source extends Entry {
  readonly listing: Listing;
  readonly geodetic?: Geodetic;
  /** Absent for a point that has no height. */
  readonly ecef?: Vector3;
}

interface Column {
  readonly value: (source: Source) => Cell;
  readonly decimals?: number;
}

const length = (value: Column['value']): Column => ({ value, decimals: 4 });
const degrees = (angle: 'latitudeRad' | 'longitudeRad'): Column => ({
  value: ({ geodetic }) => geodetic && geodetic[angle] / RAD_PER_DEG,
  decimals: 9,
});
const measured = (value: (point: Point) => Cell, decimals?: number): Column => ({
  value: ({ review }) => review && value(review.point),
  decimals,
});

/** Other programs read these by name and by place, so new columns go at the end. */
const COLUMNS: Record<string, Column> = {
  name: { value: ({ name }) => name },
  code: { value: ({ code }) => code },
  note: { value: ({ note }) => note },
  latitude_deg: degrees('latitudeRad'),
  longitude_deg: degrees('longitudeRad'),
  height_m: length(({ height, listing }) => height && height * listing.coordinates.unit.metres),
  height_kind: { value: ({ listing }) => listing.coordinates.heightKind.replace(/ heights$|^heights /, '') },
  frame: { value: ({ marks, listing }) => (marks.includes('SIMULATED') ? 'simulated' : listing.statement.frame) },
  x_m: length(({ ecef }) => ecef?.[0]),
  y_m: length(({ ecef }) => ecef?.[1]),
  z_m: length(({ ecef }) => ecef?.[2]),
  sd_e_m: measured((point) => precisionOf(point).east, 4),
  sd_n_m: measured((point) => precisionOf(point).north, 4),
  sd_u_m: measured((point) => precisionOf(point).up, 4),
  status: { value: ({ review }) => review?.point.measurement.status ?? 'given' },
  epochs: measured(({ measurement }) => measurement.epochs),
  pole_height_m: measured((point) => point.poleHeightM, 4),
  antenna: measured((point) => point.antenna?.name),
  antenna_offset_m: measured((point) => point.antenna?.offsetM.up, 4),
  start_gps: measured(({ measurement }) => formatGpsTime(measurement.from)),
  end_gps: measured(({ measurement }) => formatGpsTime(measurement.until)),
  corrections: measured(({ measurement }) => measurement.corrections),
  simulated: { value: ({ marks }) => (marks.includes('SIMULATED') ? 'yes' : 'no') },
  session_id: measured(({ measurement }) => measurement.sessionId),
  point_id: { value: ({ id }) => id },
  northing: length(({ grid }) => (grid.ok ? grid.northing : undefined)),
  easting: length(({ grid }) => (grid.ok ? grid.easting : undefined)),
  height: length(({ height }) => height),
  unit: { value: ({ listing }) => listing.coordinates.unit.name },
  system: { value: ({ listing }) => listing.coordinates.systemName },
  ellipsoidal_height_m: length(({ ecef, geodetic }) => ecef && geodetic?.heightM),
  kind: { value: ({ kind }) => kind },
  purpose: measured(({ purpose }) => purpose && purposeWords(purpose)),
  difference_n_m: length(({ review }) => review?.verdict?.northM),
  difference_e_m: length(({ review }) => review?.verdict?.eastM),
  difference_u_m: length(({ review }) => review?.verdict?.upM),
  flags: { value: ({ review }) => review?.flags.map(({ word }) => word).join('; ') },
  edits: { value: ({ review }) => review?.edits.map(({ unixMs, text }) => `${utcText(unixMs)}: ${text}`).join('; ') },
  refusal: { value: ({ grid, place }) => [grid, place].find((derived) => !derived.ok)?.why },
};

export function fullCsv(listing: Listing): Passages {
  const columns = Object.values(COLUMNS);
  function* rows(): Generator<Cell[]> {
    yield Object.keys(COLUMNS);
    for (const entry of listing.entries) {
      const place = entry.place.ok ? entry.place.ecef : undefined;
      const ecef = entry.review || entry.height !== undefined ? place : undefined;
      const source = { listing, ecef, geodetic: place && toGeodetic(place), ...entry };
      yield columns.map((column) => column.value(source));
    }
  }
  return delimited(rows(), (index) => columns[index].decimals ?? 0);
}
