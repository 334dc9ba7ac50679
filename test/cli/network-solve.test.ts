import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { MsmEncoder } from '../../src/formats/rtcm/msm-encoder';
import { dataPath, itNeeds } from '../support/needs';
import { runTrigpoint, startProgram, temporaryFolder } from '../support/programs';
import { readGnss } from '../support/text-files';

const paris = (name) => dataPath(`paris/${name}`);
const [STATIONS, NAV, STATION, ROVER] = ['stations.csv', 'mlvl021v.18n', 'smne021v.18o', 'mlvl021v.18o'].map(paris);

/** A folder with Paris corrections, and the two commands with any of their files replaced. */
async function workplace() {
  const folder = temporaryFolder();
  const file = (name, bytes) => (writeFileSync(join(folder, name), bytes), join(folder, name));
  const made = join(folder, 'made');
  const network = ({ stations = STATIONS, nav = NAV, observations = STATION, out = join(folder, 'out') }) =>
    runTrigpoint(['network', '--stations', stations, '--nav', nav, '--out', out, observations]);
  const solve = ({ corrections = made, rover = ROVER }) => runTrigpoint(['solve', '--corrections', corrections, rover]);
  expect((await network({ out: made })).code).toBe(0);
  return { folder, file, made, network, solve };
}

/** The last line is one sentence that names the file, and there is no stack trace. */
function expectRefusal({ code, stderr }, path, cause) {
  const sentence = stderr.trimEnd().split('\n').at(-1);
  expect(sentence).toMatch(/^trigpoint: .*\.$/);
  expect(sentence).toContain(path);
  expect(sentence).toMatch(cause);
  expect(stderr).not.toMatch(/^\s+at |fault of its own/m);
  expect(code).toBe(1);
}

describe('network and solve', () => {
  itNeeds('data')('name a missing, empty or wrong kind of file, whichever input it is', async () => {
    const { folder, file, network, solve } = await workplace();
    const inputs = { stations: network, nav: network, observations: network, corrections: solve, rover: solve };
    const bad = [
      [join(folder, 'absent'), /does not exist/],
      [file('nothing', ''), /is empty/],
      [file('download', '<!DOCTYPE html>\n<title>404</title>\n'), /web page/],
    ];
    for (const [input, command] of Object.entries(inputs)) {
      for (const [path, cause] of bad) expectRefusal(await command({ [input]: path }), path, cause);
    }
    expect(existsSync(join(folder, 'out'))).toBe(false);
  });

  itNeeds('data')('take the day of an RTCM log from --date', async () => {
    const folder = temporaryFolder();
    const [log, out] = ['smne.rtcm3', 'out'].map((name) => join(folder, name));
    const encoder = new MsmEncoder({ stationId: 1, level: 7 });
    const { epochs } = readGnss(readFileSync(STATION));
    writeFileSync(log, Buffer.concat(epochs.map((epoch) => encoder.encode(epoch))));
    const command = ['network', '--stations', STATIONS, '--nav', NAV, '--out', out, log];
    expectRefusal(await runTrigpoint(command), log, /which week.*--date/);
    expect((await runTrigpoint([...command, '--date', '2018-01-21'])).code).toBe(0);
    const { stdout } = await runTrigpoint(['solve', '--corrections', out, ROVER]);
    expect(stdout).toMatch(/^2018-01-21T21:30:00.000,(fixed|float),/m);
  });

  itNeeds('data')('fail when no epoch has a position', async () => {
    const command = ['solve', '--corrections', STATION, '--nav', NAV, '--systems', 'J', ROVER];
    expectRefusal(await runTrigpoint(command), ROVER, /No epoch .* too few satellites.*--systems/);
  });

  itNeeds('data')('say what a file is when it is given in the place of another', async () => {
    const { made, network, solve } = await workplace();
    expectRefusal(await network({ observations: NAV }), NAV, /no observations.*--nav/);
    expectRefusal(await network({ nav: ROVER }), ROVER, /a navigation file is needed/);
    expectRefusal(await solve({ rover: NAV }), NAV, /no observations/);
    expectRefusal(await solve({ rover: made }), made, /corrections|no observations/);
    expectRefusal(await solve({ corrections: STATIONS }), STATIONS, /a stations file/);
  });

  itNeeds('data')('use what a truncated file holds, and say that it is cut off', async () => {
    const { file, made, network, solve } = await workplace();
    const cut = (path) => file('short', readFileSync(path).subarray(0, (readFileSync(path).length >> 1) + 1));
    const cases = [
      [network, 'observations', STATION],
      [solve, 'rover', ROVER],
      [solve, 'corrections', made],
    ];
    for (const [command, input, path] of cases) {
      const { code, stderr } = await command({ [input]: cut(path) });
      expect(stderr).toMatch(/warning: .*short.* cut off/);
      expect(code).toBe(0);
    }
    const header = file('header', readFileSync(ROVER).subarray(0, 700));
    expectRefusal(await solve({ rover: header }), header, /cut off/);
  });

  itNeeds('data')('name a station without coordinates, and leave an earlier output as it was', async () => {
    const { file, network } = await workplace();
    const out = file('earlier', 'kept');
    expectRefusal(await network({ observations: ROVER, out }), ROVER, /has no coordinates for the station/);
    const stations = file('blank.csv', 'name,x_m,y_m,z_m\nSMNE,,,\n');
    expectRefusal(await network({ stations, out }), stations, /SMNE/);
    const nav = dataPath('los-angeles/brdc2620.17n');
    expectRefusal(await network({ nav, out }), nav, /2018-01-21.*no orbits/);
    expect(readFileSync(out, 'utf8')).toBe('kept');
  });

  itNeeds('data')('give both times when the corrections do not cover the observations', async () => {
    const { made, solve } = await workplace();
    const rover = dataPath('galway/glw1277m.18o');
    expectRefusal(await solve({ rover }), made, /runs from 2018-10-04 .* ends at 2018-01-21 21:59:30/);
  });

  itNeeds('data', 'script')('show progress on a terminal, and only there', async () => {
    const folder = temporaryFolder();
    // The clock is hurried, so that a short run counts as long on any machine.
    const clock = join(folder, 'clock.cjs');
    writeFileSync(clock, 'let now = 0; performance.now = () => (now += 1000);');
    const trigpoint = [process.execPath, '-r', clock, join(import.meta.dirname, '../../bin/trigpoint')];
    const out = join(folder, 'out');
    const commands = [
      [['network', '--stations', STATIONS, '--nav', NAV, '--out', out, STATION], /\rMaking corrections \d+ %/],
      [['solve', '--corrections', out, ROVER], /\rSolving \d+ %/],
    ];
    for (const [args, progress] of commands) {
      const line = `${[...trigpoint, ...args].map((word) => `'${word}'`).join(' ')} >/dev/null`;
      const terminal = await startProgram('script', ['-qec', line, '/dev/null']).exited;
      expect(terminal.stdout.replaceAll('\x1b[K', '')).toMatch(progress);
      expect((await startProgram('sh', ['-c', line]).exited).stderr).not.toContain('\r');
    }
  });
});
