import { createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startSession } from '../../src/app/session';
import { parseSource } from '../../src/links/source';
import { DEFAULT_SETTINGS } from '../../src/rover/settings';
import { openDatabase } from '../../src/store/database';
import { SessionStore } from '../../src/store/sessions';
import { temporaryFolder } from './programs';
import { listen } from './servers';

/** A stored session that runs until the test ends, with the `events` so far. */
export function start(receiver, corrections, ephemerides = [], options = {}) {
  const database = openDatabase(join(temporaryFolder(), 'survey.db'));
  const store = new SessionStore(database);
  const events = [];
  const session = startSession({
    receiver: parseSource(receiver),
    corrections: parseSource(corrections),
    settings: DEFAULT_SETTINGS,
    products: { ephemerides, antennas: [] },
    store,
    ...options,
    onEvent: (event) => events.push(event),
  });
  onTestFinished(async () => {
    await session.stop();
    database.close();
  });
  return { session, store, database, events };
}

/** The source for a TCP server. */
export const tcp = async (accept) => `tcp://127.0.0.1:${await listen(createServer(accept))}`;

/** What the engine refuses from any link: the start of a gzip file, and then no valid block. */
export const BROKEN_GZIP = Buffer.concat([Buffer.from('1f8b0800000000000003', 'hex'), Buffer.alloc(70_000, 0xff)]);
