import { criticalValueF } from '../estimation/statistics';
import { markup, type Markup, type Part } from '../formats/markup';
import { localFrame, RAD_PER_DEG, toEnu } from '../gnss/geodesy';
import { formatToSecond, gpsTime } from '../gnss/time';
import { subtract } from '../gnss/vector';
import type { Station } from '../network/station';
import { endOf, startOf, type Arc } from './arcs';
import { axisAround, numberAxis, timeAxis, type Axis } from './axes';
import { movingAverageM, type ArcStability, type Verdict } from './bias-stability';
import { chart, type Point, type Trace } from './chart';
import { page, table } from './html';
import { extent, thinned } from './series';

export interface NetworkReport {
  /** The first is the pivot. */
  readonly stations: readonly Pick<Station, 'name' | 'positionEcef' | 'place'>[];
  readonly results: readonly ArcStability[];
  readonly warnings: readonly string[];
}

/** The page draws no more arcs than this, and none shorter. A day of four systems has about 150. */
const DRAWN = { most: 200, shortestS: 300 };
const PANEL: Point = [236, 110];
const MAP_PX = 380;
const ELEVATION: Axis = { range: [0, 90], ticks: [0, 30, 60, 90].map((value) => ({ value, label: `${value}°` })) };

const VERDICTS: Record<Verdict, string> = {
  stable: 'not rejected',
  'rejected-at-0.05': 'rejected at 0.05 only',
  'rejected-at-0.01': 'rejected at 0.01',
  'too-short': 'too short to test',
  'one-band': 'one band, so no test',
};

const durationS = (arc: Arc): number => endOf(arc) - startOf(arc);

function stationMap(stations: NetworkReport['stations']): Markup {
  const [pivot] = stations;
  const frame = localFrame(pivot.place);
  const marks = stations.map(({ name, positionEcef }) => {
    const { east, north } = toEnu(frame, subtract(positionEcef, pivot.positionEcef));
    return { name, at: [east / 1000, north / 1000] as const };
  });
  const ranges = [0, 1].map((axis) => extent(marks.map(({ at }) => at[axis])));
  const spanKm = 1.25 * Math.max(1, ...ranges.map(([least, most]) => most - least));
  const [x, y] = ranges.map((range) => axisAround(range, spanKm));
  const title = 'North against east of the pivot station (km)';
  const rows = stations.map(({ name, place }) => [
    name,
    ...[place.latitudeRad, place.longitudeRad].map((angle) => (angle / RAD_PER_DEG).toFixed(5)),
    place.heightM.toFixed(2),
  ]);
  return markup`<div class="row">${chart({ title, size: [MAP_PX, MAP_PX], x, y, traces: [], stations: marks })}
    ${table(['Station', 'Latitude (°)', 'Longitude (°)', 'Antenna above ellipsoid (m)'], rows)}</div>`;
}

/** A quantity in metres over an arc, with the satellite's elevation. */
function arcPanel(arc: Arc, title: string, traces: readonly Trace[]): Markup {
  const points = thinned(arc.samples, 40).map(({ time, elevationRad }): Point => [time, elevationRad / RAD_PER_DEG]);
  return chart({
    title,
    size: PANEL,
    x: timeAxis(startOf(arc), endOf(arc)),
    y: axisAround(
      traces.flatMap((trace) => Array.from(trace.points, ([, value]) => value)),
      0.5,
    ),
    right: ELEVATION,
    traces: [{ points, style: 'grey dashed', onRightAxis: true }, ...traces],
  });
}

function biasPanels({ arc, biases, test }: ArcStability): Part {
  if (biases.length === 0) return undefined;
  const averagesM = movingAverageM(biases);
  const bias = arcPanel(arc, 'Phase bias (m)', [
    { points: biases.map(({ time, biasM }) => [time, biasM]), style: 'blue' },
    {
      points: thinned(
        biases.map(({ time }, k): Point => [time, averagesM[k]]),
        80,
      ),
      style: 'amber bold',
    },
  ]);
  if (!test) return bias;
  const critical = (significance: number): Point[] =>
    [...test.outcomes.slice(0, 8), ...thinned(test.outcomes.slice(8), 20)].map(({ time, redundancy }) => [
      time,
      criticalValueF(redundancy, significance),
    ]);
  const outcomes = test.outcomes.map(({ time, statistic }): Point => [time, statistic]);
  const traces = [
    { points: critical(0.05), style: 'green' },
    { points: critical(0.01), style: 'red' },
    { points: outcomes, style: 'blue bold' },
  ];
  const y = numberAxis([0, Math.max(3, 1.05 * extent(outcomes.map(([, statistic]) => statistic))[1])]);
  return [bias, chart({ title: 'Overall model test', size: PANEL, x: timeAxis(startOf(arc), endOf(arc)), y, traces })];
}

function arcSection(result: ArcStability): Markup {
  const { arc, verdict } = result;
  const sent = (title: string, part: 'clockM' | 'ionosphereM'): Markup =>
    arcPanel(arc, title, [{ points: arc.samples.map((sample) => [sample.time, sample[part]]), style: 'blue' }]);
  return markup`<section><h3>${arc.satellite}, band ${arc.carrier.band}, from ${formatToSecond(startOf(arc))}:
    <span class="${verdict.startsWith('rejected') ? 'warning' : ''}">${VERDICTS[verdict]}</span></h3>
    <div class="row">${sent('Clock (m)', 'clockM')}${sent('Slant ionosphere (m)', 'ionosphereM')}${biasPanels(result)}</div>
    </section>`;
}

function verdictTable(results: readonly ArcStability[]): Markup {
  const rows = [...Map.groupBy(results, ({ arc }) => arc.carrier)].map(([{ system, band }, own]) => [
    `${system}, band ${band}`,
    own.length,
    ...Object.keys(VERDICTS).map((name) => own.filter(({ verdict }) => verdict === name).length),
  ]);
  return table(['Signal', 'Arcs', ...Object.values(VERDICTS)], rows);
}

/** Figures 1 and 2 of Odijk, Teunissen and Zhang, for one run of a network. */
export function networkReportPage({ stations, results, warnings }: NetworkReport): string {
  const firstBand = results.filter(({ arc }) => arc.carrier.rank === 0);
  const longest = firstBand.toSorted((a, b) => durationS(b.arc) - durationS(a.arc)).slice(0, DRAWN.most);
  const drawn = firstBand.filter((result) => longest.includes(result) && durationS(result.arc) >= DRAWN.shortestS);
  const [from, to] = extent(results.flatMap(({ arc }) => [startOf(arc), endOf(arc)])).map(gpsTime);
  const span = results.length > 0 ? `From ${formatToSecond(from)} to ${formatToSecond(to)}. ` : '';
  return page(
    'Network report',
    markup`<p>${span}All times are GPS time. The pivot station is ${stations[0].name}.</p>
      ${warnings.map((text) => markup`<p class="warning">${text}</p>`)}
      <h2>Stations</h2>${stationMap(stations)}
      <h2>Stability of the phase biases</h2>
      <p>Each arc's single-epoch estimates are tested against a constant. Of constant biases, up to one in twenty is
      rejected at 0.05 by chance. The estimates rest on the stations' code, so slow code multipath is rejected just as a
      drifting bias is. It cancels in the corrected phase, and a rejection does not make a fix wrong.</p>
      ${verdictTable(results)}
      <h2>Arcs</h2>
      <p>Drawn are the longest ${drawn.length} of the ${firstBand.length} arcs on each system's first band;
      bias-stability.csv has every arc and band. The clock is the correction to the broadcast one, and the ionosphere is
      the stations' mean. Like the bias, they have a meaning only as differences between satellites.</p>
      <p class="legend"><b class="blue">━ estimate or test statistic</b> &ensp; <b class="amber">━ half-hour moving average</b> &ensp;
      <b class="grey">╌ elevation</b> &ensp; <b class="green">━ critical value at 0.05</b> &ensp;
      <b class="red">━ at 0.01</b></p>${drawn.map(arcSection)}`,
  );
}
