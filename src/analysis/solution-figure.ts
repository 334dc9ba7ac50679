import { median } from '../estimation/statistics';
import { markup, type Markup } from '../formats/markup';
import { localFrame, toEnu, toGeodetic } from '../gnss/geodesy';
import { formatToSecond, gpsTime, type GpsTime } from '../gnss/time';
import { subtract, type Enu, type Vector3 } from '../gnss/vector';
import type { FixStatus } from '../rover/solution';
import { numberAxis, timeAxis } from './axes';
import { chart, type Point } from './chart';
import { page, table } from './html';
import { extent, mapped, quantile, type Range } from './series';
import type { SolvedFile } from './solved-file';

type Offset = Enu & { readonly time: GpsTime };

/** The epochs of one file that have one status. A long file's offsets are not kept, but derived for each use. */
interface Column {
  readonly file: SolvedFile;
  readonly status: FixStatus;
  readonly count: number;
  each<Value>(pick: (offset: Offset) => Value): Iterable<Value>;
}

const BEST_FIRST: readonly FixStatus[] = ['fixed', 'float', 'single'];
const STYLES: Partial<Record<FixStatus, string>> = { fixed: 'green dots', float: 'amber dots' };
const WIDTH_PX = 326;
/** The axes hold this share of the epochs that are not fixed. They hold every fixed one: a wrong fix must show. */
const SHARE_SHOWN = 0.99;
const DIRECTIONS = ['east', 'north', 'up'] as const;

const kindOf = ({ file, status }: Column): string =>
  status === 'single' ? 'No corrections' : file.ppp ? 'PPP' : `PPP-RTK, ${status}`;

function* positionsOf(files: readonly SolvedFile[], wanted: FixStatus): Generator<{ time: GpsTime; ecef: Vector3 }> {
  for (const { epochs } of files)
    for (const { time, ecef, status } of epochs) if (ecef && status === wanted) yield { time, ecef };
}

function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** The median of the best kind of solution that the files have. */
function medianPosition(files: readonly SolvedFile[]): Vector3 {
  const best = BEST_FIRST.find((status) => !positionsOf(files, status).next().done) ?? 'fixed';
  const along = (axis: number): number => median([...mapped(positionsOf(files, best), ({ ecef }) => ecef[axis])]);
  return [along(0), along(1), along(2)];
}

function columnsOf(file: SolvedFile, originEcef: Vector3): Column[] {
  const frame = localFrame(toGeodetic(originEcef));
  return BEST_FIRST.map((status): Column => ({
    file,
    status,
    count: sum(mapped(positionsOf([file], status), () => 1)),
    each: (pick) =>
      mapped(positionsOf([file], status), ({ time, ecef }) =>
        pick({ time, ...toEnu(frame, subtract(ecef, originEcef)) }),
      ),
  })).filter(({ count }) => count > 0);
}

const spanOf = ({ epochs }: SolvedFile): Range => extent(mapped(epochs, ({ time }) => time));

function panels(column: Column): Markup {
  const { file, status, count, each } = column;
  const reachM = (sizeM: (offset: Offset) => number): number =>
    1.08 * Math.max(0.01, status === 'fixed' ? extent(each(sizeM))[1] : quantile([...each(sizeM)], SHARE_SHOWN));
  const flatM = ({ east, north }: Offset): number => Math.max(Math.abs(east), Math.abs(north));
  const [acrossM, upM] = [reachM(flatM), reachM(({ up }) => Math.abs(up))];
  const beyond = sum(each((offset) => Number(flatM(offset) > acrossM || Math.abs(offset.up) > upM)));
  const [across, style] = [numberAxis([-acrossM, acrossM]), STYLES[status] ?? 'grey dots'];
  const scatter = chart({
    title: 'North against east (m)',
    size: [WIDTH_PX, WIDTH_PX],
    x: across,
    y: across,
    traces: [{ points: each(({ east, north }): Point => [east, north]), style }],
  });
  const vertical = chart({
    title: 'Up (m)',
    size: [WIDTH_PX, 150],
    x: timeAxis(...spanOf(file)),
    y: numberAxis([-upM, upM]),
    traces: [{ points: each(({ time, up }): Point => [time, up]), style }],
  });
  const note = beyond > 0 ? markup`<p>Drawn at the edge, but beyond it: ${beyond} of ${count}.</p>` : '';
  return markup`<section class="column"><h3>${kindOf(column)}: ${file.name}</h3>${scatter}${vertical}${note}</section>`;
}

function summaryRow(column: Column): string[] {
  const { file, count, each } = column;
  const metres = [
    ...DIRECTIONS.map((direction) => sum(each((offset) => offset[direction])) / count),
    ...DIRECTIONS.map((direction) => Math.sqrt(sum(each((offset) => offset[direction] ** 2)) / count)),
    extent(each(({ east, north }) => Math.hypot(east, north)))[1],
    extent(each(({ up }) => Math.abs(up)))[1],
  ];
  return [file.name, kindOf(column), `${count} of ${file.epochs.length}`, ...metres.map((value) => value.toFixed(3))];
}

/** Figure 3 of Odijk, Teunissen and Zhang: each file's horizontal scatter and vertical series, side by side. */
export function solutionFigurePage(files: readonly SolvedFile[], knownEcef?: Vector3): string {
  const originEcef = knownEcef ?? medianPosition(files);
  const byFile = files.map((file) => columnsOf(file, originEcef));
  const drawn = byFile.flatMap((own) => own.filter(({ status }, k) => k === 0 || status !== 'single'));
  const origin = originEcef.map((value) => value.toFixed(4)).join(', ');
  const against = knownEcef
    ? `Errors against the known position ${origin}.`
    : `Offsets from the median position ${origin}. No known position was given, so they show precision, not accuracy.`;
  const [from, to] = extent(files.flatMap(spanOf)).map(gpsTime);
  const headings = [
    ...['File', 'Solution', 'Epochs'],
    ...['Mean', 'RMS'].flatMap((figure) => DIRECTIONS.map((direction) => `${figure} ${direction} (m)`)),
    ...['Largest across (m)', 'Largest up (m)'],
  ];
  return page(
    'Positions',
    markup`<p>${against} From ${formatToSecond(from)} to ${formatToSecond(to)} GPS time. Each column has its own scale.</p>
      <div class="row">${drawn.map(panels)}</div>${table(headings, byFile.flat().map(summaryRow))}`,
  );
}
