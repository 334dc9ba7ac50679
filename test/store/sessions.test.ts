import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseSource } from '../../src/links/source';
import { DEFAULT_SETTINGS } from '../../src/rover/settings';
import { openDatabase } from '../../src/store/database';
import { SessionStore } from '../../src/store/sessions';
import { temporaryFolder } from '../support/programs';

const SETUP = {
  receiver: parseSource('serial:COM3?baud=9600'),
  corrections: parseSource('ntrip://ann:s3cret@caster.example:2101/NET'),
  settings: { ...DEFAULT_SETTINGS, antennaHeightM: 1.8 },
  products: { ephemerides: [], antennas: [{ type: 'ANT', firstZenithDeg: 0, zenithStepDeg: 5, bands: [] }] },
  pacing: 'live',
};

const solution = (time, status) => ({
  time,
  status,
  position: {
    ecef: [4e6 + Math.PI, -6e5 / 7, 5e6 + Math.E],
    sdM: { east: 0.1 / 3, north: 0.02, up: 0.03 },
    covarianceM2: { eastNorth: 1e-5, eastUp: -2e-5, northUp: 3e-5 },
  },
  ...(status !== 'fixed' && { reason: 'converging' }),
  satellites: [
    { satellite: 'G07', azimuthRad: 1 / 3, elevationRad: 2 / 7, strengthDbHz: 41.25, use: 'fixed' },
    { satellite: 'E36', azimuthRad: 5, elevationRad: 0.1, use: 'unused' },
  ],
  correctionAgeS: 0,
  ratio: Infinity,
});

function open(path = join(temporaryFolder(), 'survey.db')) {
  const database = openDatabase(path);
  onTestFinished(() => void database.close());
  return { path, database, store: new SessionStore(database) };
}

describe('SessionStore', () => {
  it('gives back exactly what was stored, but for the password', () => {
    const { path, database, store } = open();
    const recorder = store.begin({ ...SETUP, jobName: 'Quay', startedUnixMs: 1000 });
    const raw = Array.from({ length: 600 }, (_, index) => ({
      kind: 'data',
      link: index % 3 ? 'receiver' : 'corrections',
      bytes: Uint8Array.of(index, 0),
      unixMs: 1000 + index,
      elapsedMs: index,
    })).concat({ kind: 'end', link: 'receiver', unixMs: 1700, elapsedMs: 700 });
    const solutions = [
      { time: 100, status: 'none', reason: 'no-ephemerides', satellites: [] },
      solution(101, 'float'),
      solution(102.5, 'fixed'),
    ];
    const events = [
      { unixMs: 1001, level: 'info', link: 'receiver', state: 'connected', text: 'Connected.' },
      { unixMs: 1002, time: 101, level: 'warning', text: "'); DROP TABLE events; --" },
    ];
    recorder.append({ raw, solutions: solutions.slice(0, 1) }, 1700);
    recorder.append({ solutions: solutions.slice(1), events, outcome: 'stopped' }, 2000);

    expect([...store.rawLog(recorder.id)]).toEqual(raw);
    expect([...store.solutions(recorder.id)]).toStrictEqual(solutions);
    expect(store.events(recorder.id)).toStrictEqual(events);
    expect(store.setup(recorder.id)).toEqual({ ...SETUP, corrections: { ...SETUP.corrections, password: undefined } });
    expect(store.list()).toMatchObject([
      { jobName: 'Quay', simulated: false, outcome: 'stopped', lastUnixMs: 2000, rawBytes: 1200, epochs: 3 },
    ]);
    expect(store.summary(recorder.id)).toMatchObject({ fixedEpochs: 1, timeToFirstFixS: 2.5, lastTime: 102.5 });
    database.close();
    expect(readFileSync(path).includes('s3cret')).toBe(false);
  });

  it('lists a session whose files were left as a crash leaves them', () => {
    const { path, store } = open();
    const demo = parseSource('demo:');
    const recorder = store.begin({ ...SETUP, receiver: demo, corrections: demo, startedUnixMs: 1000 });
    recorder.append({ solutions: [solution(5, 'fixed')] }, 1500);
    for (const suffix of ['', '-wal']) copyFileSync(path + suffix, `${path}.left${suffix}`);

    const [summary] = open(`${path}.left`).store.list();
    expect(summary).toMatchObject({ id: recorder.id, simulated: true, epochs: 1, lastUnixMs: 1500 });
    expect(summary.outcome).toBeUndefined();
  });

  it('thins a series without hiding a single lost fix', () => {
    const { store } = open();
    const recorder = store.begin({ ...SETUP, startedUnixMs: 0 });
    expect(store.series(recorder.id)).toEqual([]);
    const solutions = Array.from({ length: 1000 }, (_, time) => solution(time, time === 333 ? 'float' : 'fixed'));
    recorder.append({ solutions }, 1);
    const series = store.series(recorder.id, 4);
    expect(series.map(({ time }) => time)).toEqual([0, 250, 333, 500, 750, 999]);
    expect(series[2]).toMatchObject({ status: 'float', satellitesUsed: 1, position: solutions[333].position });
  });

  it('names a session that is not there', () => {
    expect(() => open().store.events('abc')).toThrow(/holds no session abc/);
  });
});
