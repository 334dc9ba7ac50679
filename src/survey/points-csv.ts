import { stringify } from 'csv-stringify/sync';
import { formatGpsTime } from '../gnss/time';
import { markOf, type Mark, type Point } from './point';

interface Column {
  readonly value: (point: Point, mark: Mark) => string | number | undefined;
  readonly decimals?: number;
}

const metres = (value: Column['value']): Column => ({ value, decimals: 4 });
const degrees = (value: Column['value']): Column => ({ value, decimals: 9 });

/** Other programs read these by name and by place, so new columns go at the end. */
const COLUMNS: Record<string, Column> = {
  name: { value: (point) => point.name },
  code: { value: (point) => point.code },
  note: { value: (point) => point.note },
  latitude_deg: degrees((_, mark) => mark.latitudeDeg),
  longitude_deg: degrees((_, mark) => mark.longitudeDeg),
  height_m: metres((_, mark) => mark.ellipsoidalHeightM),
  height_kind: { value: () => 'ellipsoidal' },
  frame: { value: ({ measurement }) => (measurement.simulated ? 'simulated' : 'as the corrections') },
  x_m: metres((_, mark) => mark.ecef[0]),
  y_m: metres((_, mark) => mark.ecef[1]),
  z_m: metres((_, mark) => mark.ecef[2]),
  sd_e_m: metres(({ measurement }) => measurement.position.sdM.east),
  sd_n_m: metres(({ measurement }) => measurement.position.sdM.north),
  sd_u_m: metres(({ measurement }) => measurement.position.sdM.up),
  status: { value: ({ measurement }) => measurement.status },
  epochs: { value: ({ measurement }) => measurement.epochs },
  pole_height_m: metres((point) => point.poleHeightM),
  antenna: { value: (point) => point.antenna?.name },
  antenna_offset_m: metres((point) => point.antenna?.offsetM.up),
  start_gps: { value: ({ measurement }) => formatGpsTime(measurement.from) },
  end_gps: { value: ({ measurement }) => formatGpsTime(measurement.until) },
  corrections: { value: ({ measurement }) => measurement.corrections },
  simulated: { value: ({ measurement }) => (measurement.simulated ? 'yes' : 'no') },
  session_id: { value: ({ measurement }) => measurement.sessionId },
  point_id: { value: (point) => point.id },
};

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
export function pointsCsv(points: readonly Point[]): string {
  const columns = Object.values(COLUMNS);
  const rows = points.map((point) => {
    const mark = markOf(point);
    return columns.map((column) => column.value(point, mark));
  });
  const csv = stringify([Object.keys(COLUMNS), ...rows], {
    record_delimiter: 'windows',
    // Spreadsheets in many countries split at semicolons or tabs too, and a formula could start after one.
    quoted_match: /[;\t\r\n]/,
    escape_formulas: true,
    cast: { number: (value, { index }) => value.toFixed(columns[index].decimals ?? 0) },
  });
  // Excel reads UTF-8 only after a byte-order mark, which some other programs trip on. ASCII needs none.
  return /\P{ASCII}/u.test(csv) ? `\uFEFF${csv}` : csv;
}
