import type { Statement } from 'better-sqlite3';
import type { Command } from 'commander';
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { JobPlaces } from '../src/app/field/job-places';
import { PointTable, type TableQuery } from '../src/app/point-table';
import { RAD_PER_DEG, toEcef } from '../src/gnss/geodesy';
import { addSeconds, fromCalendar } from '../src/gnss/time';
import { DEFAULT_SETTINGS } from '../src/rover/settings';
import { openDatabase, type Database } from '../src/store/database';
import { importJobFile, saveJobFile } from '../src/store/job-file';
import { JobStore } from '../src/store/jobs';
import { KnownPointStore } from '../src/store/known-points';
import { occupationRow } from '../src/store/point-rows';
import { PointStore } from '../src/store/points';
import { SessionStore } from '../src/store/sessions';
import { findSystem } from '../src/survey/coordinates/register';
import { printTable, type Row } from './table';

const JOB = 'Large';

async function fill(database: Database, count: number): Promise<string[]> {
  new JobStore(database).create(JOB, { system: await findSystem('EPSG:32631'), heights: { kind: 'egm96' } }, 0);
  const source = { kind: 'demo', speed: 1 } as const;
  const { id: sessionId } = new SessionStore(database).begin({
    receiver: source,
    corrections: source,
    pacing: 'live',
    jobName: JOB,
    startedUnixMs: 0,
    settings: DEFAULT_SETTINGS,
    products: { ephemerides: [], antennas: [] },
  });
  const insertPoint = database.prepare(
    "INSERT INTO points (id, job, name, code, note, created_unix_ms) VALUES (?, 1, ?, 'KERB', '', 0)",
  );
  let insertOccupation: Statement | undefined;
  const add = (index: number): string => {
    const [latitudeRad, longitudeRad] = [48 + Math.sin(index) / 10, 3 + Math.cos(index) / 10].map(
      (deg) => deg * RAD_PER_DEG,
    );
    const position = {
      ecef: toEcef({ latitudeRad, longitudeRad, heightM: 100 }),
      sdM: { east: 0.005, north: 0.005, up: 0.01 },
      covarianceM2: { eastNorth: 0, eastUp: 0, northUp: 0 },
    };
    const from = addSeconds(fromCalendar(2024, 1, 1), index * 10);
    const origin = { sessionId, corrections: 'demo:', simulated: true };
    const measurement = { position, status: 'fixed', epochs: 5, from, until: from, ...origin } as const;
    const id = randomUUID();
    const point = insertPoint.run(id, `P${(index * 7919) % 1_000_003}`).lastInsertRowid;
    const row = { id: randomUUID(), point, ...occupationRow(measurement, { poleHeightM: 2 }) };
    const columns = Object.keys(row);
    insertOccupation ??= database.prepare(`INSERT INTO occupations (${columns}) VALUES (@${columns.join(', @')})`);
    insertOccupation.run(row);
    return id;
  };
  return database.transaction(() => Array.from({ length: count }, (_, index) => add(index)))();
}

async function measure(folder: string, count: number): Promise<Row[]> {
  const [path, otherPath, file] = ['field.db', 'office.db', 'large.trigjob'].map((name) => join(folder, name));
  const database = openDatabase(path);
  const ids = await fill(database, count);
  const stores = {
    jobs: new JobStore(database),
    points: new PointStore(database),
    knownPoints: new KnownPointStore(database),
  };
  const table = new PointTable({ ...stores, database, places: new JobPlaces(stores) });
  const query = (changes: Partial<TableQuery> = {}): Promise<unknown> =>
    table.query({ job: JOB, view: 'all', search: '', sort: 'time', descending: true, ...changes });
  const edit = (which: readonly string[], poleHeightM: number): unknown =>
    stores.points.changes.apply(
      JOB,
      which.map((id) => [id, { poleHeightM }] as const),
      () => 'Pole',
      0,
    );

  const steps: Record<string, () => unknown> = {
    'Open the table': () => query(),
    'Turn a page': () => query(),
    'Sort by name': () => query({ sort: 'name' }),
    'Sort by northing': () => query({ sort: 'northing' }),
    'First search': () => query({ search: 'p12' }),
    'Later search': () => query({ search: 'p123' }),
    'Correct a point, and show it': () => edit(ids.slice(0, 1), 1.8) && query(),
    'Save the job file': () => saveJobFile(path, JOB, file),
    'Import it': () => importJobFile(otherPath, file),
    'Import it again': () => importJobFile(otherPath, file),
    'Edit every point': () => edit(ids, 1.5),
  };
  const rows: Row[] = [];
  for (const [step, run] of Object.entries(steps)) {
    const before = process.cpuUsage();
    await run();
    const { user, system } = process.cpuUsage(before);
    rows.push({ Step: step, 'Processor time (s)': ((user + system) / 1e6).toFixed(2) });
  }
  console.error(`The job file has ${(statSync(file).size / 1e6).toFixed(1)} MB.`);
  database.close();
  return rows;
}

export function addOfficeBenchmark(program: Command): void {
  program
    .command('office')
    .description('the point table and the job file, with a large job of made-up points')
    .option('--points <n>', 'how many', Number, 100_000)
    .action(async ({ points }: { points: number }) => {
      const folder = mkdtempSync(join(tmpdir(), 'trigpoint-'));
      try {
        printTable(await measure(folder, points));
      } finally {
        rmSync(folder, { recursive: true, force: true });
      }
    });
}
