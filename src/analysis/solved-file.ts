import { CsvError, parse } from 'csv-parse/sync';
import { wrongKind } from '../formats/file-kind';
import { InputError } from '../formats/input-error';
import { parseMetres } from '../formats/stations';
import { decodeText } from '../formats/text/encoding';
import type { Warn } from '../formats/text/text-file-decoder';
import { parseGpsTime, type GpsTime } from '../gnss/time';
import type { Vector3 } from '../gnss/vector';
import type { FixStatus } from '../rover/solution';

export interface SolvedEpoch {
  readonly time: GpsTime;
  readonly status: FixStatus;
  /** Absent only when the status is `none`. */
  readonly ecef?: Vector3;
}

export interface SolvedFile {
  readonly name: string;
  /** Whether it was solved in the paper's regional PPP mode. */
  readonly ppp: boolean;
  readonly epochs: readonly SolvedEpoch[];
}

const NEEDED = ['time_gps', 'status', 'x_m', 'y_m', 'z_m'] as const;
const STATUSES: readonly FixStatus[] = ['none', 'single', 'float', 'fixed'];
const EXPECTED = 'a file of solutions';

function readEpoch(cell: (column: string) => string, refusal: (cause: string) => InputError): SolvedEpoch {
  const time = parseGpsTime(cell('time_gps'));
  if (time === undefined) throw refusal(`"${cell('time_gps')}" is not a time such as 2018-01-21T21:03:00`);
  const status = STATUSES.find((each) => each === cell('status').toLowerCase());
  if (!status) throw refusal(`the status "${cell('status')}" is not one of ${STATUSES.join(', ')}`);
  if (status === 'none') return { time, status };
  const [x, y, z] = ['x_m', 'y_m', 'z_m'].map((column) => {
    const metres = parseMetres(cell(column));
    if (Number.isFinite(metres)) return metres;
    throw refusal(`${column} is "${cell(column)}", where metres such as 1234.567 are needed`);
  });
  return { time, status, ecef: [x, y, z] };
}

/** Reads what `solve`, `rover` and `replay` print, also after a shell or a spreadsheet has saved it its own way. */
export function readSolvedFile(bytes: Uint8Array, name: string, warn: Warn): SolvedFile {
  const lines = decodeText(bytes).split(/\r*\n|\r/);
  const headerIndex = lines.findIndex((line) => /time_gps/i.test(line));
  if (headerIndex < 0) throw wrongKind(name, bytes, EXPECTED);
  const delimiter = /[,;\t|]/.exec(lines[headerIndex])?.[0] ?? ',';
  const epochs: SolvedEpoch[] = [];
  let columns: string[] | undefined;
  let ppp = false;
  const readRow = (cells: string[], line: number): void => {
    const refusal = (cause: string): InputError => new InputError(`${name}, line ${line}: ${cause}.`);
    if (cells.some((cell) => /^time_gps$/i.test(cell))) {
      columns = cells.map((cell) => cell.toLowerCase());
      const missing = NEEDED.find((column) => !columns?.includes(column));
      if (missing) throw refusal(`the column ${missing} is missing`);
    } else if (columns && cells.some(Boolean)) {
      const known = columns;
      const cell = (column: string): string => cells[known.indexOf(column)] ?? '';
      if (cells.slice(known.length).some(Boolean)) throw refusal('the row has more values than the header has columns');
      if (line === lines.length && cells.length < known.length) {
        return warn(`${name} is cut off in line ${line}. What came before was used.`);
      }
      epochs.push(readEpoch(cell, refusal));
      ppp ||= cell('reason') === 'ppp-mode';
    }
  };
  try {
    parse(lines.fill('', 0, headerIndex).join('\n'), {
      delimiter,
      trim: true,
      relax_column_count: true,
      on_record: (cells, context) =>
        void readRow(
          cells.map((cell) => cell.trim()),
          context.lines,
        ),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${name}, line ${String(error.lines)}: a quotation mark is misplaced or never closed.`);
  }
  if (!epochs.some(({ ecef }) => ecef)) throw new InputError(`${name} has no row with a position.`);
  return { name, ppp, epochs };
}
