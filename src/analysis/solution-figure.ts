import { mean, median } from '../estimation/statistics';
import { markup, type Markup } from '../formats/markup';
import { localFrame, toEnu, toGeodetic } from '../gnss/geodesy';
import { formatToSecond, gpsTime, type GpsTime } from '../gnss/time';
import { subtract, type Enu, type Vector3 } from '../gnss/vector';
import type { FixStatus } from '../rover/solution';
import { numberAxis, timeAxis } from './axes';
import { chart } from './chart';
import { page, table } from './html';
import { extent, quantile, rootMeanSquare } from './series';
import type { SolvedFile } from './solved-file';

/** The epochs of one file that have one status. */
interface Column {
  readonly file: SolvedFile;
  readonly status: FixStatus;
  readonly offsets: readonly (Enu & { readonly time: GpsTime })[];
}

const BEST_FIRST: readonly FixStatus[] = ['fixed', 'float', 'single'];
const STYLES: Partial<Record<FixStatus, string>> = { fixed: 'green dots', float: 'amber dots' };
const WIDTH_PX = 326;
/** The axes hold this share of the epochs that are not fixed. They hold every fixed one: a wrong fix must show. */
const SHARE_SHOWN = 0.99;
const DIRECTIONS = ['east', 'north', 'up'] as const;

const kindOf = ({ file, status }: Column): string =>
  status === 'single' ? 'No corrections' : file.ppp ? 'PPP' : `PPP-RTK, ${status}`;

/** The median of the best kind of solution that the files have. */
function medianPosition(files: readonly SolvedFile[]): Vector3 {
  const byStatus = Map.groupBy(
    files.flatMap(({ epochs }) => epochs),
    ({ status }) => status,
  );
  const best = BEST_FIRST.map((status) => byStatus.get(status)).find(Boolean) ?? [];
  const along = (axis: number): number => median(best.flatMap(({ ecef }) => ecef?.[axis] ?? []));
  return [along(0), along(1), along(2)];
}

function columnsOf(file: SolvedFile, originEcef: Vector3): Column[] {
  const frame = localFrame(toGeodetic(originEcef));
  return BEST_FIRST.map((status) => {
    const offsets = file.epochs.flatMap(({ time, ecef, status: own }) =>
      ecef && own === status ? { time, ...toEnu(frame, subtract(ecef, originEcef)) } : [],
    );
    return { file, status, offsets };
  }).filter(({ offsets }) => offsets.length > 0);
}

function panels(column: Column): Markup {
  const { file, status, offsets } = column;
  const reachM = (sizesM: number[]): number =>
    1.08 * Math.max(0.01, quantile(sizesM, status === 'fixed' ? 1 : SHARE_SHOWN));
  const flatM = offsets.map(({ east, north }) => Math.max(Math.abs(east), Math.abs(north)));
  const [acrossM, upM] = [reachM(flatM), reachM(offsets.map(({ up }) => Math.abs(up)))];
  const beyond = offsets.filter(({ up }, k) => flatM[k] > acrossM || Math.abs(up) > upM).length;
  const [across, style] = [numberAxis([-acrossM, acrossM]), STYLES[status] ?? 'grey dots'];
  const scatter = chart({
    title: 'North against east (m)',
    size: [WIDTH_PX, WIDTH_PX],
    x: across,
    y: across,
    traces: [{ points: offsets.map(({ east, north }) => [east, north]), style }],
  });
  const vertical = chart({
    title: 'Up (m)',
    size: [WIDTH_PX, 150],
    x: timeAxis(...extent(file.epochs.map(({ time }) => time))),
    y: numberAxis([-upM, upM]),
    traces: [{ points: offsets.map(({ time, up }) => [time, up]), style }],
  });
  const note = beyond > 0 ? markup`<p>Drawn at the edge, but beyond it: ${beyond} of ${offsets.length}.</p>` : '';
  return markup`<section class="column"><h3>${kindOf(column)}: ${file.name}</h3>${scatter}${vertical}${note}</section>`;
}

function summaryRow(column: Column): string[] {
  const { file, offsets } = column;
  const series = DIRECTIONS.map((direction) => offsets.map((offset) => offset[direction]));
  const flatM = offsets.map(({ east, north }) => Math.hypot(east, north));
  const metres = [
    ...series.map(mean),
    ...series.map(rootMeanSquare),
    extent(flatM)[1],
    extent(series[2].map(Math.abs))[1],
  ];
  return [
    file.name,
    kindOf(column),
    `${offsets.length} of ${file.epochs.length}`,
    ...metres.map((value) => value.toFixed(3)),
  ];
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
  const [from, to] = extent(files.flatMap(({ epochs }) => epochs.map(({ time }) => time))).map(gpsTime);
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
