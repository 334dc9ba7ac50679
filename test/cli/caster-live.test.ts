import { parse } from 'csv-parse/sync';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { correctionTimeOf } from '../../src/formats/corrections/decode';
import { RtcmFramer } from '../../src/formats/rtcm/frame';
import { localFrame, toEnu, toGeodetic } from '../../src/gnss/geodesy';
import { subtract } from '../../src/gnss/vector';
import { readStationsFile } from '../../src/links/files';
import { Random } from '../../src/simulator/random';
import { convbin } from '../support/convbin';
import { instantsIn } from '../support/engine';
import { asRtcm, startPort, stationsFile } from '../support/live-stations';
import { dataPath, itNeeds } from '../support/needs';
import { runTrigpoint, startCaster, startProgram, startTrigpoint, temporaryFolder, until } from '../support/programs';
import { PARIS } from '../support/real-network';

const MLVL = [4201577.209, 189859.856, 4779064.567];
const ANTEX = ['--antex', dataPath('antennas/igs05.atx')];
const PARIS_OPTIONS = ['--mount', 'IDF', '--nav', PARIS.nav[0], ...ANTEX, '--date', '2018-01-21'];

const healthOf = async ({ port }) => {
  const response = await fetch(`http://127.0.0.1:${port}/health`);
  return { code: response.status, ...(await response.json()) };
};

/** A client that only notes the time of the newest corrections. */
function follow({ port }) {
  const [framer, seen] = [new RtcmFramer(), { time: 0 }];
  const socket = connect(port, '127.0.0.1').on('error', () => undefined);
  socket.write('GET /IDF HTTP/1.0\r\n\r\n');
  socket.on('data', (bytes) =>
    framer.push(bytes).forEach((frame) => (seen.time = correctionTimeOf(frame) ?? seen.time)),
  );
  onTestFinished(() => void socket.destroy());
  return seen;
}

function isRight(row) {
  const { east, north, up } = toEnu(
    localFrame(toGeodetic(MLVL)),
    subtract([row.x_m, row.y_m, row.z_m].map(Number), MLVL),
  );
  return Math.hypot(east, north) <= 0.1 && Math.abs(up) <= 0.2;
}

describe('caster --stations', () => {
  itNeeds('data')('gives no wrong fix when the pivot is cut off, returns, or the service restarts', async () => {
    const stations = await Promise.all(
      readStationsFile(PARIS.stations).map(async (entry, k) => ({
        ...entry,
        ...(await startPort()),
        epochs: asRtcm(PARIS.observations[k], entry.markerEcef),
      })),
    );
    const args = ['--stations', stationsFile(stations), ...PARIS_OPTIONS];
    let caster = await startCaster(args);
    expect(caster.stdout).toBe(`ntrip://127.0.0.1:${caster.port}/IDF\nntrip://127.0.0.1:${caster.port}/IDF_VRS\n`);
    expect(await healthOf(caster)).toMatchObject({ code: 503, status: 'down' });

    const receiver = await startPort();
    const source = `ntrip://127.0.0.1:${caster.port}/IDF`;
    const rover = startTrigpoint(['rover', '--receiver', receiver.source, '--corrections', source, ...ANTEX]);
    const rows = () => parse(rover.stdout.slice(0, rover.stdout.lastIndexOf('\n')), { columns: true });
    let seen = follow(caster);
    const allConnected = async () =>
      [...stations, receiver].every((each) => each.isConnected()) && (await healthOf(caster)).rovers.IDF === 2;
    await until(allConnected);

    const [CUT, BACK, RESTART] = [30, 55, 80];
    const random = new Random(1, 'jitter');
    const deliver = async ({ epochs, send }, k) => {
      const cutAt = Math.floor(random.between(0, epochs[k].bytes.length));
      for (const part of [epochs[k].bytes.subarray(0, cutAt), epochs[k].bytes.subarray(cutAt)]) {
        await sleep(random.between(0, 15));
        send(part);
      }
    };
    for (const [k, { time, bytes }] of asRtcm(PARIS.rover, MLVL).entries()) {
      if (k === CUT) stations[0].cut();
      if (k === BACK) {
        await caster.printed(/warning: SMNE has sent no epoch since 2018-01-21 21:14:30/);
        await until(async () => (await healthOf(caster)).problems.includes('SMNE is silent.'));
        expect(await healthOf(caster)).toMatchObject({ code: 200, status: 'degraded' });
        await until(allConnected);
      }
      if (k === RESTART) {
        await until(async () => (await healthOf(caster)).status === 'ok');
        await caster.stop('SIGKILL');
        caster = await startCaster([...args, '--port', String(caster.port)]);
        seen = follow(caster);
        await until(allConnected);
      }
      await Promise.all(stations.slice(k >= CUT && k < BACK ? 1 : 0).map((station) => deliver(station, k)));
      // A decoder watches a few epochs before it settles on RTCM.
      if (k % RESTART > 3) await until(() => seen.time === time);
      receiver.send(bytes);
      if (k > 3) await until(() => rover.stdout.split('\n').length > k + 2);
    }

    const solutions = rows();
    const fixed = (from, to) => solutions.slice(from, to).filter(({ status }) => status === 'fixed');
    const phases = [0, CUT, BACK, RESTART].map((from, k, all) => fixed(from, all[k + 1]).length);
    expect(solutions).toHaveLength(120);
    expect(fixed(0).filter((row) => !isRight(row))).toEqual([]);
    for (const count of phases) expect(count).toBeGreaterThanOrEqual(15);
    expect(caster.stderr).toMatch(/SMNE has TRM\S+ .* m above its marker/);
    expect((await caster.stop()).code).toBe(0);
  });

  itNeeds(
    'data',
    'str2str',
    'convbin',
    'unshare',
    'ip',
  )('serves both mountpoints to str2str', async ({ skip }) => {
    if (spawnSync('unshare', ['-rn', 'ip', 'link', 'set', 'lo', 'up']).status !== 0)
      skip('this system allows no network namespace');
    const folder = temporaryFolder();
    const stations = readStationsFile(PARIS.stations).map((entry, k) => {
      const path = join(folder, `${k}.rtcm3`);
      writeFileSync(path, Buffer.concat(asRtcm(PARIS.observations[k], entry.markerEcef).map(({ bytes }) => bytes)));
      return { ...entry, source: `file:${path}?speed=60` };
    });
    const users = join(folder, 'users');
    const adding = startTrigpoint(['caster-user', '--users', users, 'ana']);
    adding.child.stdin.end('s3cret\n');
    expect((await adding.exited).code).toBe(0);

    // str2str listens on every interface, so all of this runs in a network of its own that has only loopback.
    const script = `ip link set lo up; trap 'kill $pids; wait' TERM
      "$@" > addresses & pids=$!
      until [ -s addresses ]; do sleep 0.1; done
      str2str -in ntrip://ana:s3cret@127.0.0.1:2101/IDF -out stream & pids="$pids $!"
      str2str -in ntrip://ana:s3cret@127.0.0.1:2101/IDF_VRS -p 48.841 2.587 160 -n 500 -out virtual & pids="$pids $!"
      wait`;
    const trigpoint = [process.execPath, join(import.meta.dirname, '../../bin/trigpoint')];
    const args = ['caster', '--port', '2101', '--users', users, '--stations', stationsFile(stations), ...PARIS_OPTIONS];
    const inside = startProgram('unshare', ['-rn', 'bash', '-c', script, '-', ...trigpoint, ...args], { cwd: folder });
    const [stream, virtual] = ['stream', 'virtual'].map((name) => join(folder, name));
    try {
      await until(() => [stream, virtual].every((path) => existsSync(path) && statSync(path).size > 3000));
    } finally {
      await inside.stop('SIGTERM');
    }
    expect(inside.stderr).toContain('ana at 127.0.0.1 joined IDF_VRS with NTRIP 1.');
    expect(instantsIn(readFileSync(stream)).length).toBeGreaterThan(2);
    const { obs, nav } = convbin('rtcm3', readFileSync(virtual), ['-tr', '2018/01/21', '21:00:00']);
    const { latitudeRad, longitudeRad, heightM } = toGeodetic(
      /^(.*)APPROX/m.exec(obs)[1].trim().split(/ +/).map(Number),
    );
    expect([latitudeRad, longitudeRad].map((radians) => ((radians * 180) / Math.PI).toFixed(5))).toEqual([
      '48.84100',
      '2.58700',
    ]);
    expect(heightM).toBeCloseTo(160, 2);
    expect(obs.match(/^> 2018 01 21/gm).length).toBeGreaterThan(2);
    expect(nav.match(/^G\d\d 2018/gm).length).toBeGreaterThan(5);
  });

  itNeeds('data')('names HOLP at its header position, and nobody at the right one', async () => {
    const folder = temporaryFolder();
    const [torp, holp] = readStationsFile(dataPath('los-angeles/stations.csv'));
    const lbch = { name: 'LBCH', markerEcef: [-2507798.7984, -4676369.6918, 3526890.8008] };
    const textOf = ({ name }) => readFileSync(dataPath(`los-angeles/${name.toLowerCase()}2620.17o`), 'latin1');
    const firstHours = (station) => {
      const path = join(folder, station.name);
      writeFileSync(path, textOf(station).split(/^ 17 +0?9 19 +0?3 /m)[0], 'latin1');
      return { ...station, source: `file:${path}?speed=max` };
    };
    const header = /^(.*)APPROX POSITION/m.exec(textOf(holp))[1].trim().split(/ +/).map(Number);
    const warningsWith = async (markerEcef) => {
      const stations = stationsFile([torp, { ...holp, markerEcef }, lbch].map(firstHours));
      const nav = dataPath('los-angeles/brdc2620.17n');
      const { code, stderr } = await runTrigpoint([
        'caster',
        '--port',
        '0',
        '--mount',
        'LA',
        '--stations',
        stations,
        '--nav',
        nav,
        ...ANTEX,
      ]);
      expect(code, stderr).toBe(0);
      return stderr.match(/warning: The coordinates.*/g) ?? [];
    };
    expect(await warningsWith(header)).toEqual([
      expect.stringMatching(/coordinates of HOLP disagree .* put it [789] cm/),
    ]);
    expect(await warningsWith(holp.markerEcef)).toEqual([]);
  });

  it('refuses what could never work, in words and without a password', async () => {
    const file = (...sources) =>
      stationsFile(
        sources.map((source, k) => ({ name: `S${k}`, markerEcef: [MLVL[0] + k, MLVL[1], MLVL[2]], source })),
      );
    const { source } = await startPort();
    const refusals = [
      [[], 'Give --stations'],
      [['--stations', file('')], 'gives no source for S0'],
      [['--stations', file('ntrip://me:hunter2@127.0.0.1')], 'the source of S0: The source names no mountpoint'],
      [['--stations', file(source, 'file:x')], 'must be all live'],
      [['--stations', file(source), '--nav', 'absent.nav'], 'absent.nav'],
      [['--stations', file(source), '--tls-key', 'key'], 'both --tls-cert and --tls-key'],
    ];
    for (const [args, words] of refusals) {
      const result = await runTrigpoint(['caster', '--port', '0', '--mount', 'M', ...args]);
      expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(words) });
      expect(result.stderr).not.toMatch(/hunter2|fault of its own/);
    }
  });
});
