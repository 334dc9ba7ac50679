// Input that is made to cost time or memory, given to the built program under caps on both.
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect } from 'vitest';
import { concatenate } from '../../src/formats/bytes';
import { encodeCorrections } from '../../src/formats/corrections/encode';
import { encodeEphemeris } from '../../src/formats/rtcm/ephemeris';
import { frameOf } from '../../src/formats/rtcm/frame';
import { MSM_SYSTEMS } from '../../src/formats/rtcm/msm-tables';
import { satelliteId } from '../../src/gnss/signals';
import { addSeconds } from '../../src/gnss/time';
import { savedFiles } from '../support/archives';
import { msmStream, positionFrame } from '../support/base-and-rover';
import { decodeGnss } from '../support/decoded';
import { instantsIn, simulate } from '../support/engine';
import { startServe } from '../support/interface';
import { itNeeds } from '../support/needs';
import { startCapped, temporaryFolder } from '../support/programs';
import { scriptedCaster } from '../support/servers';

const it = itNeeds('prlimit');
const demo = simulate(2, { warmUpS: 120 });
const { epochs, ephemerides } = decodeGnss(demo.receiver);
const numbers = (count) => Array.from({ length: count }, (_, k) => k);

const fileOf = (input) => savedFiles({ input })[0];
const solve = (receiver, corrections) =>
  startCapped(['solve', '--corrections', fileOf(corrections), fileOf(receiver)]).exited;

function expectSolved({ code, stdout, stderr }, status) {
  expect(code, stderr).toBe(0);
  expect(stdout.trim().split('\n').at(-1)).toMatch(status);
}

it('refuses files that are nothing but the headers of frames', async () => {
  const headers = ['b5620215f01f', '2440fc3f', 'd303ff', '1acffc1d'].map((hex) => Buffer.alloc(2 ** 19, hex, 'hex'));
  for (const inputs of [
    [concatenate(headers), demo.corrections],
    [demo.receiver, concatenate(headers)],
  ]) {
    expect(await solve(...inputs)).toMatchObject({ code: 1, stderr: expect.stringMatching(/input (is|has|holds) /) });
  }
});

it('holds only so much of the largest network that the stream can state, and of instants that repeat themselves', async () => {
  const [{ time, run, messages }] = instantsIn(demo.corrections);
  const satellites = numbers(63).map((k) => ({ satellite: satelliteId('G', k + 1), ionosphereM: 0, geometryM: 0 }));
  const stations = numbers(1024).map((index) => ({ index, zenithDelayM: 0, satellites }));
  const atmosphere = { kind: 'atmosphere', system: 'G', stations };
  const instant = (agoS, messages) =>
    encodeCorrections({ time: addSeconds(time, -agoS), run, ephemerides: [], messages });
  const clocks = Array(2000).fill(messages.find(({ kind }) => kind === 'clocks'));
  const large = numbers(80).map((k) => instant(900 - k, [atmosphere]));
  const repeating = instant(700, [...messages, ...clocks, ...Array(8).fill(atmosphere)]);
  expectSolved(await solve(demo.receiver, concatenate([...large, repeating, demo.corrections])), /float|fixed/);
});

it('solves an epoch with every signal of every satellite that RTCM can name, from 30 of a system', async () => {
  const orbits = [];
  const crowded = ({ time, satellites: seen }) => ({
    time,
    satellites: MSM_SYSTEMS.flatMap(({ system, codes, numberOffset = 0 }) =>
      numbers(63).map((k) => {
        const satellite = satelliteId(system, numberOffset + k + 1);
        const { satellite: model, signals } = seen[k % seen.length];
        const orbit = { ...ephemerides.find((each) => each.satellite === model), satellite };
        if (system === 'G' && k < 32) orbits.push(orbit);
        // Galileo's week number dates the log.
        if (satellite === 'E01') orbits.push({ ...orbit, message: 'INAV' });
        return { satellite, signals: Object.values(codes).map((code) => ({ ...signals[0], code })) };
      }),
    ),
  });
  const observations = msmStream(epochs.map(crowded));
  const navigation = concatenate(orbits.map((orbit) => frameOf(encodeEphemeris(orbit))));
  const log = concatenate([positionFrame(demo.truth), navigation, observations]);
  const solved = await solve(log, log);
  expectSolved(solved, /float|fixed/);
  expect(Number(solved.stdout.trim().split('\n').at(-1).split(',')[11])).toBe(30);
});

it('answers a request that is made to keep a pattern busy, and then the next', async () => {
  const caster = startCapped(['caster', '--port', '0', '--mount', 'NET', '--replay', fileOf(demo.corrections)]);
  const [, port] = await caster.printed(/ntrip:\/\/\S+:(\d+)\//);
  const answerTo = async (line) =>
    String(await once(connect(Number(port), '127.0.0.1').end(`${line}\r\n\r\n`), 'data'));
  expect(await answerTo(`GET http://${'a'.repeat(8000)}`)).toMatch(/^HTTP\/1.0 400/);
  expect(await answerTo(`GET ${' '.repeat(8000)}`)).toMatch(/^HTTP\/1.0 400/);
  expect(await answerTo(`GET /${'a'.repeat(9000)} HTTP/1.0`)).toMatch(/^HTTP\/1.0 431/);
  expect(await answerTo('GET / HTTP/1.0')).toMatch(/^SOURCETABLE 200/);
});

it('refuses oversized sourcetables and calls, and goes on serving', async () => {
  const { call, address } = await startServe(join(temporaryFolder(), 'new.db'), startCapped);
  async function list(body, head = 'SOURCETABLE 200 OK\r\n\r\n') {
    const { port } = await scriptedCaster((socket) => socket.end(head + body));
    const caster = { host: '127.0.0.1', port, tls: false, user: '' };
    const { error, result } = await call('listMountpoints', { caster, password: '' });
    return error ?? result.mountpoints.length;
  }
  expect(await list('STR;A\n'.repeat(2_700_000))).toMatch(/has over 50000 mountpoints/);
  expect(await list('\n'.repeat(17 * 2 ** 20))).toMatch(/is over 16 MiB long/);
  expect(await list(`${'\n'.repeat(15 * 2 ** 20)}STR;A`)).toBe(1);
  expect(await list(`STR;A;;RTCM 3;${'('.repeat(2 ** 20)}\n`.repeat(15))).toBe(15);
  expect(await list('', `HTTP/1.1 200 OK\r\nServer: ${'a'.repeat(2 ** 24)}`)).toMatch(/headers do not end/);

  const post = (body, headers) => fetch(`${address}api/releaseFiles`, { method: 'POST', body, headers });
  const oversized = await post(JSON.stringify({ ids: ['a'.repeat(2 ** 20)] }));
  expect([oversized.status, await oversized.text()]).toEqual([413, expect.stringContaining('at most 1 MiB')]);
  expect((await post('{}', { padding: 'a'.repeat(20_000) })).status).toBe(431);
  expect(await (await post(`{"ids":${'['.repeat(500_000)}${']'.repeat(500_000)}}`)).json()).toMatchObject({
    ok: false,
  });
  expect(await call('listSessions')).toMatchObject({ ok: true });
});
