import { CsvError, parse } from 'csv-parse/sync';
import { toGeodetic } from '../gnss/geodesy';
import { norm, type Vector3 } from '../gnss/vector';
import { wrongKind } from './file-kind';
import { InputError } from './input-error';
import { packingOf } from './packing/packings';
import { decodeText, isUnicode, withPlainLineEnds } from './text/encoding';
import { checkTableSize } from './text/table-limits';

export interface StationEntry {
  readonly name: string;
  readonly markerEcef: Vector3;
  readonly antennaType?: string;
  /** From the marker up to the antenna reference point. */
  readonly antennaHeightM?: number;
  /** Where a live station's data come from. */
  readonly source?: string;
}

export const MAX_STATIONS_BYTES = 2 ** 22;
const MAX_LINES = 20_000;
/** The header is looked for in no more. */
const MAX_COLUMNS = 100;
const REQUIRED_COLUMNS = ['name', 'x_m', 'y_m', 'z_m'] as const;
const COLUMNS = [...REQUIRED_COLUMNS, 'antenna', 'antenna_height_m', 'source'] as const;
type Column = (typeof COLUMNS)[number];
const EXPECTED = `a stations file (CSV with the columns ${REQUIRED_COLUMNS.join(',')})`;
const HEIGHT_LIMITS_M = { least: -1000, most: 9000 } as const;
const MAX_ANTENNA_HEIGHT_M = 100;
/** What other code pages turn into when read as Western European: runs of accented letters, or symbols. */
const NOT_WESTERN = /\P{ASCII}{3}|[^\p{ASCII}\p{L}\s°’–]/u;

/** `X (m)` and `Antenna height m` are taken for `x_m` and `antenna_height_m`. */
const columnName = (heading: string): string => (heading.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).join('_');

const isAxisHeading = (heading: string): boolean => heading.length < 100 && /^[xyz]_?m$/.test(columnName(heading));

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The rows from the header on. A title may stand above it, and it shows which separator the file uses. */
function readRows(bytes: Uint8Array, sourceName: string): Row[] {
  const text = withPlainLineEnds(decodeText(bytes).replaceAll('\0', ''));
  const lines = text.split('\n', MAX_LINES);
  const headerIndex = lines.findIndex((line) => line.split(/[,;\t|]/, MAX_COLUMNS).some(isAxisHeading));
  if (headerIndex < 0 || typeof packingOf(bytes) === 'object') throw wrongKind(sourceName, bytes, EXPECTED);
  checkTableSize(text, sourceName, MAX_LINES);
  const header = lines[headerIndex];
  const delimiter = [',', ';', '\t', '|'].reduce((best, next) =>
    header.split(next).length > header.split(best).length ? next : best,
  );
  const rows: Row[] = [];
  try {
    parse(lines.map((line, index) => (index < headerIndex ? '' : line)).join('\n'), {
      delimiter,
      trim: true,
      relax_column_count: true,
      relax_quotes: true,
      on_record: (cells, context) => {
        const isData = cells.some((cell) => cell.trim() !== '') && (rows.length === 0 || !cells[0].startsWith('#'));
        if (isData) rows.push({ line: context.lines, cells: cells.map((cell) => cell.trim()) });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${sourceName}, line ${String(error.lines)}: a quotation mark is misplaced or never closed.`);
  }
  return rows;
}

/** A comma is a decimal comma. Digits in groups are read where that is the only thing they can be. */
export function parseMetres(text: string): number {
  const plain = text
    .normalize('NFKC')
    .replace(/[\s'’]|m$/g, '')
    .replace('−', '-');
  const ungrouped = /^[-+]?\d{1,3}(,\d{3})+\.\d+$/.test(plain)
    ? plain.replaceAll(',', '')
    : /^[-+]?\d{1,3}(\.\d{3})+,\d+$/.test(plain)
      ? plain.replaceAll('.', '')
      : plain;
  // A spreadsheet's 4.20E+06 has lost kilometres.
  return /^[-+]?(\d+[.,]?\d*|[.,]\d+|\d[.,]\d{9,}e\+?\d+)$/i.test(ungrouped)
    ? Number(ungrouped.replace(',', '.'))
    : NaN;
}

function readStation(cell: (column: Column) => string, refusal: (cause: string) => InputError): StationEntry {
  const name = cell('name');
  if (!name) throw refusal('the station has no name');
  if (/\p{Cc}/u.test(name)) throw refusal(`the name ${JSON.stringify(name)} has a line break or control character`);
  const metres = (column: Column): number => {
    if (!cell(column)) throw refusal(`station ${name} has no coordinate ${column}`);
    const value = parseMetres(cell(column));
    if (Number.isFinite(value)) return value;
    throw refusal(`station ${name} has "${cell(column)}" for ${column}, where metres such as 1234.567 are needed`);
  };

  const markerEcef: Vector3 = [metres('x_m'), metres('y_m'), metres('z_m')];
  const heightM = norm(markerEcef) > 1e6 ? toGeodetic(markerEcef).heightM : NaN;
  if (!(heightM > HEIGHT_LIMITS_M.least && heightM < HEIGHT_LIMITS_M.most)) {
    throw refusal(`station ${name} is not on the Earth's surface; its coordinates must be Earth-centred, in metres`);
  }
  const antennaHeightM = cell('antenna_height_m') ? metres('antenna_height_m') : undefined;
  if (Math.abs(antennaHeightM ?? 0) > MAX_ANTENNA_HEIGHT_M) {
    throw refusal(`station ${name} has an antenna height of ${antennaHeightM}, which cannot be metres`);
  }
  return {
    name,
    markerEcef,
    antennaType: cell('antenna').normalize('NFKC') || undefined,
    antennaHeightM,
    source: cell('source') || undefined,
  };
}

/** Reads the stations file: CSV with `name,x_m,y_m,z_m`, and optionally `antenna`, `antenna_height_m` and `source`. */
export function readStations(bytes: Uint8Array, sourceName: string): StationEntry[] {
  if (bytes.length > MAX_STATIONS_BYTES) throw wrongKind(sourceName, bytes, `${EXPECTED} of at most 4 MiB`);
  const [header, ...rows] = readRows(bytes, sourceName);
  const refusalAt = (row: Row, cause: string): InputError =>
    new InputError(`${sourceName}, line ${row.line}: ${cause}.`);
  const columns = header.cells.map(columnName);
  const missing = REQUIRED_COLUMNS.find((column) => !columns.includes(column));
  if (missing) throw refusalAt(header, `the column ${missing} is missing; ${REQUIRED_COLUMNS.join(',')} are needed`);
  const repeated = COLUMNS.find((column) => columns.indexOf(column) !== columns.lastIndexOf(column));
  if (repeated) throw refusalAt(header, `there are two columns named ${repeated}`);
  if (columns.includes('antenna_height')) throw refusalAt(header, 'name the column antenna_height_m, with its unit');

  const isCodePage = !isUnicode(bytes);
  const stations = new Map<string, StationEntry>();
  for (const row of rows) {
    const refusal = (cause: string): InputError => refusalAt(row, cause);
    if (row.cells.slice(columns.length).some(Boolean)) {
      throw refusal('the row has more values than the header has columns; write decimals with a point');
    }
    const station = readStation((column) => row.cells[columns.indexOf(column)] ?? '', refusal);
    if (isCodePage && NOT_WESTERN.test(station.name)) throw refusal('the name cannot be read; save the file as UTF-8');
    if (stations.has(station.name.toUpperCase())) throw refusal(`station ${station.name} is listed twice`);
    stations.set(station.name.toUpperCase(), station);
  }
  if (stations.size === 0) throw new InputError(`${sourceName} has a header but lists no station.`);
  return [...stations.values()];
}
