import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { LiveStatus } from '../../src/app/live-view';
import { parsePlace } from '../../src/formats/place';
import { toEcef } from '../../src/gnss/geodesy';
import { readEphemerides } from '../../src/links/files';
import { linkFaults } from '../../src/renderer/connect/link-faults';
import { galwayRoverBytes } from '../support/galway';
import { dataPath, itNeeds } from '../support/needs';
import { until } from '../support/programs';
import { GGA } from '../support/receivers';
import { scriptedCaster } from '../support/servers';
import { BROKEN_GZIP, start, tcp } from '../support/sessions';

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

  it('goes on logging both links after the engine has refused one', async () => {
    const [receiver, base] = [Promise.withResolvers(), Promise.withResolvers()];
    const source = await tcp(base.resolve);
    const { session, store, events } = start(await tcp(receiver.resolve), source);
    (await base.promise).write(BROKEN_GZIP);
    expect(await until(() => events.find(({ level }) => level === 'error'))).toMatchObject({ link: 'corrections' });
    for (const link of [receiver, base]) (await link.promise).write('more');
    await until(() => store.summary(session.id).rawBytes === BROKEN_GZIP.length + 8);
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

describe('a network mountpoint that sends nothing until it has a position', () => {
  async function vrs() {
    const heard = [];
    const { port } = await scriptedCaster((socket) =>
      socket.on('data', (bytes) => heard.push(String(bytes))).write('ICY 200 OK\r\n'),
    );
    return { source: `ntrip://127.0.0.1:${port}/VRS`, first: () => until(() => heard[0]) };
  }

  it("is told the receiver's own, while the engine has none", async () => {
    const caster = await vrs();
    start(await tcp((socket) => socket.write(GGA)), caster.source);
    expect(await caster.first()).toMatch(/^\$GPGGA,\d{6}\.\d\d,4807.0380,N,01131.0000,E,1,10,1.0,592.3,M,/);
  });

  it("is told the user's, while the receiver has none", async () => {
    const caster = await vrs();
    start(await tcp(), caster.source, [], { approximateEcef: toEcef(parsePlace('33.5 S, 151.25 E')) });
    expect(await caster.first()).toContain(',3330.0000,S,15115.0000,E,1,');
  });
});

describe('the fault that the screen names', () => {
  /** What it shows once there is something to show. */
  const shown = (events) =>
    until(() => {
      const status = new LiveStatus();
      for (const event of events) status.hear(event, 0, 0);
      return linkFaults(status.view(0, () => undefined)).at(0);
    });
  const sending = (bytes) => tcp((socket) => socket.write(bytes));

  it('is the receiver, when that sends only NMEA', async () => {
    const { events } = start(await sending(GGA.repeat(300)), 'none:');
    expect(await shown(events)).toEqual({
      title: 'Receiver',
      text: expect.stringMatching(/only NMEA.*Switch on its raw messages/),
    });
  });

  itNeeds('data')('is the receiver, within the first ten seconds of a link that is too slow', async () => {
    const log = gunzipSync(readFileSync(dataPath('santo-domingo/saturated-link.ubx.gz')));
    const seconds = [...log.toString('latin1').matchAll(/\$G.GGA,(\d\d)(\d\d)(\d\d)/g)].map((match) => ({
      at: match.index,
      second: 3600 * match[1] + 60 * match[2] + Number(match[3]),
    }));
    const { at } = seconds.find(({ second }) => second >= seconds[0].second + 10);
    const { events } = start(await sending(log.subarray(0, at)), 'none:');
    expect(await shown(events)).toEqual({ title: 'Receiver', text: expect.stringMatching(/too slow.*baud/s) });
  });

  itNeeds('data')('is the corrections, when the mountpoint sends SSR, and positions and the log go on', async () => {
    const [ssr, log] = [readFileSync(dataPath('samples/rtcm3/rtcm-ssr.rtcm3')), galwayRoverBytes(20_000)];
    const { port } = await scriptedCaster((socket) =>
      socket.write(Buffer.concat([Buffer.from('ICY 200 OK\r\n'), ssr])),
    );
    const { events, store, session } = start(await sending(log), `ntrip://127.0.0.1:${port}/SSR`);
    expect(await shown(events)).toEqual({ title: 'Corrections', text: expect.stringMatching(/RTCM-SSR.*not support/) });
    await until(
      () => store.summary(session.id).epochs > 0 && store.summary(session.id).rawBytes === ssr.length + log.length,
    );
  });
});
