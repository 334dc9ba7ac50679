import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startSession } from '../../src/app/session';
import { readEphemerides } from '../../src/links/files';
import { parseSource } from '../../src/links/source';
import { DEFAULT_SETTINGS } from '../../src/rover/settings';
import { openDatabase } from '../../src/store/database';
import { SessionStore } from '../../src/store/sessions';
import { galwayRoverBytes } from '../support/galway';
import { dataPath, itNeeds } from '../support/needs';
import { temporaryFolder, until } from '../support/programs';
import { listen, scriptedCaster } from '../support/servers';

function start(receiver, corrections, ephemerides = []) {
  const database = openDatabase(join(temporaryFolder(), 'survey.db'));
  const store = new SessionStore(database);
  const events = [];
  const session = startSession({
    receiver: parseSource(receiver),
    corrections: parseSource(corrections),
    settings: DEFAULT_SETTINGS,
    products: { ephemerides, antennas: [] },
    store,
    onEvent: (event) => events.push(event),
  });
  onTestFinished(async () => {
    await session.stop();
    database.close();
  });
  return { session, store, database, events };
}

const tcp = async (accept) => `tcp://127.0.0.1:${await listen(createServer(accept))}`;

describe('a session', () => {
  it('can be stopped at once, and says so once and last', async () => {
    const { session, store, events } = start('demo:', 'demo:');
    expect(events).toEqual([]);
    expect(await Promise.all([session.stop(), session.stop()])).toEqual([
      { outcome: 'stopped' },
      { outcome: 'stopped' },
    ]);
    expect(events.findIndex(({ kind }) => kind === 'ended')).toBe(events.length - 1);
    expect(store.summary(session.id)).toMatchObject({ outcome: 'stopped', simulated: true });
  });

  it('goes on logging a live receiver after the engine has given up', async () => {
    let receiver;
    const source = await tcp((socket) => (receiver = socket).write(Buffer.alloc(300_000, 1)));
    const { session, store, events } = start(source, await tcp());
    await until(() => events.some(({ level }) => level === 'error'));
    receiver.write('more');
    await until(() => store.summary(session.id).rawBytes === 300_004);
    expect(await session.stop()).toEqual({ outcome: 'failed', error: expect.stringContaining(source) });
  });

  it('ends on a refused login, and stores why', async () => {
    const { port } = await scriptedCaster((socket) => socket.end('HTTP/1.1 401 Unauthorized\r\n\r\n'));
    const { session, store } = start(await tcp(), `ntrip://ann:wrong@127.0.0.1:${port}/NET`);
    const { outcome, error } = await session.ended;
    expect([outcome, error]).toEqual(['failed', expect.stringMatching(/refused the login/)]);
    expect(store.events(session.id).at(-1)).toMatchObject({ level: 'error', text: error });
  });

  it('ends when the disk is full, having shown only what it stored', async () => {
    const { session, store, database, events } = start('demo:?speed=max', 'demo:');
    await until(() => events.some(({ kind }) => kind === 'solution'));
    database.pragma('max_page_count = 1');
    expect(await session.ended).toEqual({ outcome: 'failed', error: expect.stringMatching(/is full/) });
    expect([...store.solutions(session.id)]).toEqual(events.flatMap(({ solution }) => solution ?? []));
  });

  itNeeds('data')('tells the caster where the receiver is', async () => {
    let heard = '';
    const { port } = await scriptedCaster((socket, request) => {
      heard += request;
      socket.on('data', (bytes) => (heard += bytes)).write('ICY 200 OK\r\n');
    });
    const ephemerides = readEphemerides([dataPath('galway/glw1277m.18n')], () => undefined);
    const log = galwayRoverBytes(50_000);
    start(await tcp((socket) => socket.write(log)), `ntrip://127.0.0.1:${port}/VRS`, ephemerides);
    const place = (text) => /\$G.GGA,\d+\.\d\d,(\d{4}\.\d)\d+,N,(\d{5}\.\d)\d+,W/.exec(text)?.slice(1);
    // The receiver's own sentences are the reference, to a tenth of a minute.
    expect(await until(() => place(heard))).toEqual(place(log.toString('latin1')));
  });
});
