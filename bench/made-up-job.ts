// A job of any size on the simulator's site, stored at once where the field would take years.
import { randomUUID } from 'node:crypto';
import { surveyStores } from '../src/app/survey-stores';
import { addSeconds, fromCalendar } from '../src/gnss/time';
import { DEFAULT_SETTINGS } from '../src/rover/settings';
import { Random } from '../src/simulator/random';
import { openDatabase } from '../src/store/database';
import { occupationRow } from '../src/store/point-rows';
import { prepared } from '../src/store/statements';
import { required } from '../src/survey/coordinates/derived';
import { findSystem } from '../src/survey/coordinates/register';
import type { NewKnownPoint } from '../src/survey/known-point';
import type { Purpose } from '../src/survey/purpose';

export const JOB = 'Large';
/** UTM zone 50 south. */
export const SYSTEM = 'EPSG:32750';

const CENTRE = { northingM: 6_458_600, eastingM: 395_600 };
const SPACING_M = 10;
const CODES = ['KERB', 'TREE', 'FENCE', 'SPOT', 'MANHOLE'];
const POINTS_A_SESSION = 1000;
const POLE_M = 2;
/** One point in so many is the stake of a design point, and there are so many times fewer of those. */
const ONE_IN = { stake: 50, design: 10 };

/** Scattered over a square, and named out of their order. */
function madeUpPoints(count: number, prefix: string): Required<NewKnownPoint>[] {
  const [random, reachM] = [new Random(1, prefix), (SPACING_M * Math.sqrt(count)) / 2];
  return Array.from({ length: count }, (_, index) => ({
    kind: 'design',
    name: `${prefix}${(index * 7919) % 10_000_019}`,
    code: CODES[index % CODES.length],
    note: '',
    northingM: CENTRE.northingM + random.between(-reachM, reachM),
    eastingM: CENTRE.eastingM + random.between(-reachM, reachM),
    heightM: random.between(50, 60),
  }));
}

export const pnezdList = (count: number): string =>
  madeUpPoints(count, 'L')
    .map(({ name, northingM, eastingM, heightM, code }) =>
      [name, ...[northingM, eastingM, heightM].map((valueM) => valueM.toFixed(3)), `${code}\n`].join(),
    )
    .join('');

/** `count` measured points, with design points besides. Its sessions have no raw data. */
export async function storeMadeUpJob(path: string, count: number): Promise<void> {
  const database = openDatabase(path);
  const { jobs, knownPoints, sessions } = surveyStores(database);
  jobs.create(JOB, { system: await findSystem(SYSTEM), heights: { kind: 'egm96' } }, 0);
  const coordinates = jobs.coordinates(JOB);
  const design = knownPoints.add(JOB, madeUpPoints(Math.ceil(count / ONE_IN.design), 'D'), 0);
  const insert = (table: string, row: object): number | bigint => {
    const columns = Object.keys(row);
    return prepared(database, `INSERT INTO ${table} (${columns}) VALUES (@${columns.join(', @')})`).run(row)
      .lastInsertRowid;
  };
  const source = { kind: 'demo', speed: 1 } as const;
  const setup = { receiver: source, corrections: source, settings: DEFAULT_SETTINGS, pacing: 'live' } as const;
  let sessionId = '';

  const add = (plain: Required<NewKnownPoint>, index: number): void => {
    if (index % POINTS_A_SESSION === 0) {
      const products = { ephemerides: [], antennas: [] };
      sessionId = sessions.begin({ ...setup, products, jobName: JOB, startedUnixMs: index }).id;
    }
    const staked = index % ONE_IN.stake === 0 ? design[index / ONE_IN.stake] : undefined;
    const { northingM, eastingM, heightM = 0 } = staked ?? plain;
    const { ecef } = required(coordinates.toEcef({ northing: northingM, easting: eastingM, height: heightM + POLE_M }));
    const sdM = { east: 0.005, north: 0.005, up: 0.01 };
    const position = { ecef, sdM, covarianceM2: { eastNorth: 0, eastUp: 0, northUp: 0 } };
    const from = addSeconds(fromCalendar(2024, 1, 1), index * 10);
    const origin = { sessionId, corrections: 'demo:', simulated: true };
    const measurement = { position, status: 'fixed', epochs: 5, from, until: from, ...origin } as const;
    const purpose: Purpose | undefined = staked && {
      kind: 'stake',
      target: { kind: 'point', point: { id: staked.id, name: staked.name } },
      seen: { eastM: 0, northM: 0, upM: 0 },
    };
    const { name, code, note } = plain;
    const purposeJson = purpose ? JSON.stringify(purpose) : null;
    const row = { id: randomUUID(), job: 1, name, code, note, purpose_json: purposeJson, created_unix_ms: 0 };
    const point = insert('points', row);
    insert('occupations', { id: randomUUID(), point, ...occupationRow(measurement, { poleHeightM: POLE_M }) });
  };
  database.transaction(() => madeUpPoints(count, 'P').forEach(add))();
  database.close();
}
