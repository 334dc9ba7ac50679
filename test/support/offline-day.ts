import { RoverEngine } from '../../src/rover/engine';
import { DEFAULT_SETTINGS } from '../../src/rover/settings';
import { openDatabase } from '../../src/store/database';
import { PointStore } from '../../src/store/points';
import { SessionStore } from '../../src/store/sessions';
import { Occupation } from '../../src/survey/occupation';
import { galwayRoverBytes } from './galway';

/** The still rover's phase centre: GLW1's published position plus a static vector from RTKLIB. */
export const GALWAY_ROVER_ECEF = [3774088.7354, -601663.047, 5089318.3024];

const CHUNK_BYTES = 4096;

/**
 * Stores the start of the real Galway log as a session in which no corrections arrived. `points` maps each name to
 * how many epochs before the session's end it was measured. Gives the session's id.
 */
export function storeOfflineSession(path, { job = 'Site', points, logBytes = 400_000 }) {
  const database = openDatabase(path);
  const setup = { settings: { ...DEFAULT_SETTINGS, antennaHeightM: 0 }, products: { ephemerides: [], antennas: [] } };
  const engine = new RoverEngine({ ...setup, pacing: 'live', receiverName: 'receiver', correctionsName: 'caster' });
  const recorder = new SessionStore(database).begin({
    ...setup,
    receiver: { kind: 'serial', path: 'COM3', baud: 115_200 },
    corrections: { kind: 'ntrip', host: 'caster.example.org', port: 2101, tls: false, mount: 'GLW1' },
    pacing: 'live',
    jobName: job,
    startedUnixMs: Date.UTC(2018, 9, 4, 12, 37),
  });
  const log = galwayRoverBytes(logBytes);
  const raw = Array.from({ length: Math.ceil(log.length / CHUNK_BYTES) }, (_, index) => ({
    kind: 'data',
    link: 'receiver',
    bytes: log.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
    unixMs: index,
    elapsedMs: index,
  }));
  const solutions = raw
    .flatMap(({ bytes }) => engine.push('receiver', bytes))
    .flatMap(({ solution }) => solution ?? []);
  const events = [
    { unixMs: 0, level: 'warning', link: 'corrections', state: 'retrying', text: 'There is no internet.' },
  ];
  recorder.append({ raw, solutions, events, outcome: 'stopped' }, Date.UTC(2018, 9, 4, 12, 45));

  for (const [name, before] of Object.entries(points)) {
    const epochs = solutions.slice(-before, 5 - before);
    const occupation = new Occupation(5, epochs[0].time - 1, 'any-position');
    const { average } = epochs.map((epoch) => occupation.add(epoch)).at(-1);
    const origin = { sessionId: recorder.id, corrections: 'ntrip://caster.example.org:2101/GLW1', simulated: false };
    const point = { name, code: '', note: '', poleHeightM: 0, measurement: { ...average, ...origin } };
    new PointStore(database).add(job, point, Date.now());
  }
  database.close();
  return recorder.id;
}
