import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/rover/settings';
import { openDatabase } from '../../src/store/database';
import { PointStore } from '../../src/store/points';
import { SessionStore } from '../../src/store/sessions';
import { pointWith } from './points';
import { temporaryFolder } from './programs';

/** A new database with one session, of the job "Site". `add` stores a point of that session. */
export function surveyDatabase() {
  const path = join(temporaryFolder(), 'survey.db');
  const database = openDatabase(path);
  onTestFinished(() => void database.close());
  const source = { kind: 'tcp', host: '127.0.0.1', port: 1 };
  const { id: sessionId } = new SessionStore(database).begin({
    receiver: source,
    corrections: source,
    settings: DEFAULT_SETTINGS,
    products: { ephemerides: [], antennas: [] },
    pacing: 'live',
    jobName: 'Site',
    startedUnixMs: 1000,
  });
  const points = new PointStore(database);
  const add = (changes, measured = {}, job = 'Site') =>
    points.add(job, pointWith(changes, { sessionId, ...measured }), 2000);
  return { path, database, points, sessionId, add };
}
