import Sqlite from 'better-sqlite3';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/rover/settings';
import { ConnectionStore } from '../../src/store/connections';
import { openDatabase } from '../../src/store/database';
import { importJobFile, saveJobFile } from '../../src/store/job-file';
import { LOCAL_TABLES, selections } from '../../src/store/job-file/extract';
import { JobStore } from '../../src/store/jobs';
import { KnownPointStore } from '../../src/store/known-points';
import { MIGRATIONS } from '../../src/store/migrations';
import { PointStore } from '../../src/store/points';
import { PreferenceStore } from '../../src/store/preferences';
import { SessionStore } from '../../src/store/sessions';
import { tablesOf } from '../../src/store/tables';
import { DEFAULT_JOB_SETTINGS } from '../../src/survey/job';
import { Dice, seeds } from '../support/damage';
import { pointWith, solutionAt } from '../support/points';
import { temporaryFolder } from '../support/programs';

const HEADER = 'Trigpoint job file 1\n';
const chunk = (text, at) => ({ kind: 'data', link: 'receiver', bytes: Buffer.from(text), unixMs: at, elapsedMs: at });

function computer() {
  const path = join(temporaryFolder(), 'survey.db');
  const database = openDatabase(path);
  database.pragma('synchronous = OFF');
  onTestFinished(() => void database.close());
  const [points, sessions] = [new PointStore(database), new SessionStore(database)];
  const pc = { path, database, points, sessions, jobs: new JobStore(database), known: new KnownPointStore(database) };
  return Object.assign(pc, {
    begin(jobName, data) {
      const login = { user: 'surveyor', password: 'hunter2-secret' };
      pc.recorder = sessions.begin({
        receiver: { kind: 'serial', path: 'COM3', baud: 115_200 },
        corrections: { kind: 'ntrip', host: 'caster.example.org', port: 2101, tls: false, mount: 'NET', ...login },
        settings: DEFAULT_SETTINGS,
        products: { ephemerides: [], antennas: [] },
        pacing: 'live',
        jobName,
        startedUnixMs: 1000,
      });
      const events = [{ unixMs: 1, level: 'info', text: 'Connected.' }];
      pc.recorder.append({ raw: [chunk(data, 1)], solutions: [solutionAt(0, 'float'), solutionAt(1)], events }, 1001);
    },
    measure: (name, job = 'Site') => points.add(job, pointWith({ name }, { sessionId: pc.recorder.id }), 2000),
    edit: (name, fields, job = 'Site') =>
      points.changes.apply(job, [[points.named(job, name).id, fields]], () => `Edited ${name}`, Date.now()),
    async save(job = 'Site') {
      const file = join(temporaryFolder(), 'site.trigjob');
      await saveJobFile(path, job, file);
      return file;
    },
    takeFrom: async (other, job) => importJobFile(path, await other.save(job)),
    labels: (job = 'Site') =>
      points
        .list({ job })
        .map(({ name, code, poleHeightM }) => `${name}|${code}|${poleHeightM}`)
        .sort(),
  });
}

/** Every table of the job Site has a row. */
function fieldComputer() {
  const field = computer();
  field.begin('Other', 'RAW DATA OF ANOTHER JOB');
  field.measure('Elsewhere', 'Other');
  field.jobs.grids.add('unused.gtx', Buffer.from('another grid'));
  new PreferenceStore(field.database).write({ connection: { host: 'private.example.org' } });
  new ConnectionStore(field.database).putProfile('Usual', { host: 'private.example.org' });
  new ConnectionStore(field.database).putSealedPassword('surveyor', Buffer.from('hunter2-sealed'));

  field.jobs.create('Site', {}, 500);
  const file = field.jobs.grids.add('local.gtx', Buffer.from('the geoid'));
  field.jobs.change('Site', { heights: { kind: 'geoid', file } }, 600);
  field.known.add('Site', [{ kind: 'control', name: 'CP1', code: '', note: '', northingM: 1, eastingM: 2 }], 700);
  field.begin('Site', 'raw data of the site');
  for (const name of ['P1', 'P2']) field.measure(name);
  field.edit('P1', { code: 'KERB' });
  return field;
}

/** All that the stores can tell of a job. */
function contentOf({ jobs, known, points, sessions }, job = 'Site') {
  const measured = points.list({ job }).toSorted((a, b) => a.id.localeCompare(b.id));
  const own = sessions.list().filter(({ jobName }) => jobName === job);
  return {
    job: jobs.get(job),
    jobEdits: jobs.edits(job).toSorted((a, b) => a.unixMs - b.unixMs),
    known: known.list(job),
    points: measured.map((point) => [point, points.edits(point.id).map(JSON.stringify).sort()]),
    changes: points.changes.list(job).toSorted((a, b) => a.id.localeCompare(b.id)),
    sessions: own
      .toSorted((a, b) => a.id.localeCompare(b.id))
      .map(({ id }) => [
        sessions.summary(id),
        sessions.setup(id),
        [...sessions.rawLog(id)],
        [...sessions.solutions(id)],
        sessions.events(id),
      ]),
  };
}

const dump = ({ database }) => tablesOf(database).map(({ name }) => database.prepare(`SELECT * FROM ${name}`).all());
const contentBytes = (file) => gunzipSync(readFileSync(file).subarray(HEADER.length));
const pause = () => new Promise((resolve) => setTimeout(resolve, 3));

it('carries every table that is not named as local', async () => {
  const [field, office] = [fieldComputer(), computer()];
  const names = tablesOf(field.database).map(({ name }) => name);
  expect([...selections(tablesOf(field.database)).keys(), ...LOCAL_TABLES].sort()).toEqual(names.toSorted());

  // The office's own work takes the keys that the field's rows had.
  for (const job of ['Mine', 'Mine too', 'And mine']) office.begin(job, 'x');
  office.measure('P1', 'Mine');
  const { added } = await office.takeFrom(field);
  expect([...Object.keys(added), 'products', ...LOCAL_TABLES].sort()).toEqual(names.toSorted());
  expect(contentOf(office)).toEqual(contentOf(field));
  expect(Buffer.from(office.jobs.grids.read(office.jobs.settings('Site').heights.file)).toString()).toBe('the geoid');
});

it('holds no password, no preference and nothing of another job', async () => {
  const text = contentBytes(await fieldComputer().save()).toString('latin1');
  expect(text).toContain('raw data of the site');
  expect(text).not.toMatch(/hunter2|private\.example|ANOTHER JOB|Elsewhere/);
});

it('changes nothing when a file is imported again, or where it was made', async () => {
  const [field, office] = [fieldComputer(), computer()];
  const file = await field.save();
  await importJobFile(office.path, file);
  office.edit('P1', { code: 'GULLY' });
  for (const pc of [office, field]) {
    const before = dump(pc);
    expect(await importJobFile(pc.path, file)).toEqual({ job: 'Site', added: {}, changed: {}, notes: [] });
    expect(dump(pc)).toEqual(before);
  }
});

describe('two copies that were both worked on', () => {
  async function copies() {
    const [field, office] = [fieldComputer(), computer()];
    await office.takeFrom(field);
    async function exchange() {
      const { notes } = await office.takeFrom(field);
      await field.takeFrom(office);
      expect(contentOf(field)).toEqual(contentOf(office));
      return notes;
    }
    return { field, office, exchange };
  }

  it("keep each side's points, edits, deletions and raw data", async () => {
    const { field, office, exchange } = await copies();
    field.recorder.append({ raw: [chunk('more', 2)], solutions: [solutionAt(2)], outcome: 'stopped' }, 1002);
    field.measure('P3');
    field.edit('P1', { poleHeightM: 1.8 });
    field.known.setDeleted([field.known.named('Site', 'CP1').id], true);
    const edit = office.edit('P1', { code: 'GULLY' });
    office.edit('P2', { replaced: true, deleted: true });
    expect(await exchange()).toEqual([]);
    expect(office.labels()).toEqual(['P1|GULLY|1.8', 'P3||0']);
    expect(office.known.list('Site')).toEqual([]);
    expect(office.sessions.summary(field.recorder.id)).toMatchObject({ epochs: 3, outcome: 'stopped' });

    field.points.changes.undo(edit.id, Date.now());
    expect(field.labels()).toEqual(['P1|KERB|1.8', 'P3||0']);
  });

  it('let the later of two edits stand, say so, and keep both in the history', async () => {
    const { field, office, exchange } = await copies();
    office.edit('P2', { poleHeightM: 1 });
    await pause();
    field.edit('P2', { poleHeightM: 2 });
    expect(await exchange()).toEqual([expect.stringContaining('Both copies changed the pole height of P2.')]);
    expect(office.labels()).toContain('P2||2');
    expect(office.points.edits(office.points.named('Site', 'P2').id).map(({ after }) => after)).toEqual([1, 2]);
  });

  it('put an edit after the one that it corrects, even if that came from a clock that is years ahead', async () => {
    const [field, office] = [fieldComputer(), computer()];
    field.database.exec('UPDATE revisions SET unix_ms = unix_ms + 100000000000');
    await office.takeFrom(field);
    office.edit('P1', { code: 'GULLY' });
    await field.takeFrom(office);
    expect(field.labels()).toContain('P1|GULLY|0');
  });

  it('keep two points of one name, and follow names that were swapped', async () => {
    const { field, office, exchange } = await copies();
    for (const [from, to] of [
      ['P1', 'X'],
      ['P2', 'P1'],
      ['X', 'P2'],
    ])
      field.edit(from, { name: to });
    field.measure('P3');
    office.begin('Site', 'a second crew');
    office.measure('p3');
    expect(await exchange()).toEqual([expect.stringContaining('the one from the file is now P3 (2)')]);
    expect(office.labels()).toEqual(['P1||0', 'P2|KERB|0', 'P3 (2)||0', 'p3||0']);
  });

  it("blend the job's settings, but never put a calibration on heights that it was not fitted with", async () => {
    const { field, office, exchange } = await copies();
    const tolerances = { ...DEFAULT_JOB_SETTINGS.tolerances, epochs: 30 };
    field.jobs.change('Site', { tolerances, calibration: { scale: 1 } }, 5000);
    await pause();
    office.jobs.change('Site', { unit: 'ft', heights: { kind: 'egm96' } }, 6000);
    expect(await exchange()).toEqual([
      expect.stringContaining('coordinate system, heights or site calibration of Site'),
    ]);
    const { calibration, ...settings } = field.jobs.settings('Site');
    expect(settings).toMatchObject({ tolerances, unit: 'ft', heights: { kind: 'egm96' } });
    expect(calibration).toBeUndefined();
  });
});

it('keeps apart two jobs that only share a name', async () => {
  const [field, office] = [fieldComputer(), computer()];
  office.begin('site', 'x');
  office.measure('P1', 'site');
  expect(await office.takeFrom(field)).toMatchObject({
    job: 'Site (2)',
    notes: [expect.stringContaining('Another job')],
  });
  expect(await office.takeFrom(field)).toMatchObject({ job: 'Site (2)', added: {} });
  expect([office.labels('site').length, office.labels('Site (2)').length]).toEqual([1, 2]);
  expect(office.sessions.summary(field.recorder.id).jobName).toBe('Site (2)');
  expect(await field.takeFrom(office, 'Site (2)')).toMatchObject({ job: 'Site', added: {}, changed: {} });
});

it("takes along a session that began in another job, without that job's points", async () => {
  const [field, office] = [fieldComputer(), computer()];
  field.measure('N1', 'Next');
  await office.takeFrom(field, 'next');
  expect(office.points.jobNames()).toEqual(['Next']);
  expect(office.points.list({ sessionId: field.recorder.id }).map(({ name }) => name)).toEqual(['N1']);
});

it('opens a file of an earlier schema', async () => {
  const [folder, office] = [temporaryFolder(), computer()];
  const old = openDatabase(join(folder, 'old.db'), { migrations: MIGRATIONS.slice(0, 2) });
  old.prepare("INSERT INTO jobs VALUES (1, 'the-job', 'Old', 1)").run();
  old.close();
  writeFileSync(join(folder, 'old.trigjob'), Buffer.concat([Buffer.from(HEADER), gzipSync(readFileSync(old.name))]));
  await importJobFile(office.path, join(folder, 'old.trigjob'));
  expect(office.jobs.get('Old').id).toBe('the-job');
});

it('refuses a damaged, foreign or newer file by name, and creates nothing', async () => {
  const [field, folder] = [fieldComputer(), temporaryFolder()];
  const file = await field.save();
  const bytes = readFileSync(file);
  const altered = (sql) => {
    const path = join(temporaryFolder(), 'altered.db');
    writeFileSync(path, contentBytes(file));
    new Sqlite(path).exec(`PRAGMA foreign_keys = OFF; ${sql}`).close();
    return Buffer.concat([Buffer.from(HEADER), gzipSync(readFileSync(path))]);
  };
  const cases = [
    [bytes.subarray(0, -1), 'is damaged or cut short'],
    [bytes.subarray(0, HEADER.length), 'is damaged or cut short'],
    [bytes.map((byte, at) => (at === bytes.length >> 1 ? byte ^ 1 : byte)), 'is damaged'],
    [Buffer.from(bytes.toString('latin1').replaceAll('\n', '\r\n'), 'latin1'), 'is damaged'],
    [Buffer.concat([Buffer.from(HEADER), gzipSync('P1,100,200\n'.repeat(100))]), 'is damaged'],
    [altered('DELETE FROM sessions'), 'is damaged'],
    [altered('ALTER TABLE points ADD COLUMN colour TEXT'), 'is damaged'],
    [altered("UPDATE jobs SET settings_json = '{'"), 'is damaged'],
    [altered('PRAGMA user_version = -1'), 'is damaged'],
    [
      Buffer.concat([Buffer.from(HEADER), ...Array(60).fill(gzipSync(Buffer.alloc(2 ** 20)))]),
      'unpacks to over 200 times',
    ],
    [altered(`PRAGMA user_version = ${MIGRATIONS.length + 1}`), 'was saved by a newer release'],
    [Buffer.from('Trigpoint job file 2\nanything'), 'was saved by a newer release'],
    [Buffer.from('P1,100,200\n'), 'is not a Trigpoint job file'],
    [contentBytes(file), 'is not a Trigpoint job file. Nothing was imported. It is a whole database'],
    [Buffer.alloc(0), 'is empty'],
  ];
  for (const [content, words] of cases) {
    const path = join(folder, 'bad.trigjob');
    writeFileSync(path, content);
    await expect(importJobFile(join(folder, 'new.db'), path)).rejects.toThrow(`${path} ${words}`);
  }
  expect(existsSync(join(folder, 'new.db'))).toBe(false);
});

it(
  'takes or refuses a file that was damaged before it was packed, and then changes nothing',
  { timeout: 0 },
  async () => {
    const whole = contentBytes(await fieldComputer().save());
    const filled = [...whole.keys()].filter((at) => whole[at] !== 0);
    const path = join(temporaryFolder(), 'bad.trigjob');
    const office = computer();
    const empty = office.database.serialize();
    let refused = 0;
    for (const seed of seeds(15)) {
      const [dice, content] = [new Dice(seed, 'job'), Buffer.from(whole)];
      for (let count = 1 + dice.below(3); count > 0; count--) content[dice.oneOf(filled)] ^= 1 << dice.below(8);
      writeFileSync(path, Buffer.concat([Buffer.from(HEADER), gzipSync(content)]));
      const target = join(dirname(path), 'office.db');
      writeFileSync(target, empty);
      await importJobFile(target, path).catch((error) => {
        expect(`${error.name}: ${error.message}`, `seed ${seed}`).toContain(`InputError: ${path} `);
        expect(readFileSync(target).equals(empty)).toBe(true);
        refused++;
      });
    }
    expect(refused).toBeGreaterThan(seeds(15).length / 3);
  },
);

it('leaves the database as it was when an import fails half way', async () => {
  const [field, office] = [fieldComputer(), computer()];
  office.database.exec(
    "CREATE TRIGGER fail BEFORE INSERT ON revisions BEGIN SELECT raise(ABORT, 'the last step'); END",
  );
  const before = dump(office);
  await expect(office.takeFrom(field)).rejects.toThrow('the last step');
  expect(dump(office)).toEqual(before);
});
