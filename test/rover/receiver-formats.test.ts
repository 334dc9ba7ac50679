// No recording with a known position is in these formats, so real observations are written in them and then solved.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { concatenate } from '../../src/formats/bytes';
import { RtcmFramer } from '../../src/formats/rtcm/frame';
import { distance } from '../../src/gnss/vector';
import { readAntennas, readEphemerides } from '../../src/links/files';
import { CLAS_TRUTH, clasFrames, clasProducts, clasRover } from '../support/clas';
import { convbin, obsRecords } from '../support/convbin';
import { decodeGnss, differences } from '../support/decoded';
import { solveBytes } from '../support/engine';
import { galwayRoverBytes } from '../support/galway';
import { dataBytes } from '../support/bytes';
import { AGAINST_M8P_ECEF } from '../support/galway-base';
import { dataPath, itNeeds } from '../support/needs';
import { siteNamed } from '../support/real-sites';
import { asMeasEpoch, asRxmRaw } from '../support/receiver-logs';
import { startProgram, temporaryFolder, until } from '../support/programs';

function expectFixedAt(truth, { solutions }) {
  const fixes = solutions.filter(({ status }) => status === 'fixed');
  expect(fixes.length).toBeGreaterThan(solutions.length / 3);
  expect(Math.max(...fixes.map(({ position }) => distance(position.ecef, truth)))).toBeLessThan(0.05);
}

function expectConvbinReads(format, bytes, options, wanted = /./) {
  const records = obsRecords(convbin(format, bytes, options).obs);
  const { epochs } = decodeGnss(bytes, options?.[1].replaceAll('/', '-'));
  const { compared, differing } = differences(epochs, records);
  expect([compared > 1000, differing.filter((line) => wanted.test(line)).slice(0, 5)]).toEqual([true, []]);
  return epochs;
}

/** The still u-blox at Galway, against the station's RINEX file as a base. */
function solveGalway(receiver) {
  const { references, nav, antex, truth } = siteNamed('galway');
  const ephemerides = readEphemerides(nav.map(dataPath), () => undefined);
  const antennas = readAntennas(dataPath(antex));
  return [truth, solveBytes(receiver, dataBytes(references[0]), { systems: ['G'] }, { ephemerides, antennas })];
}

itNeeds('data', 'convbin')('a rover in RXM-RAW fixes at its known position', () => {
  const log = concatenate(decodeGnss(galwayRoverBytes(300_000)).epochs.map(asRxmRaw));
  expectConvbinReads('ubx', log);
  expectFixedAt(...solveGalway(log));
});

itNeeds('data', 'convbin')('a Septentrio in SBF fixes at its known position, with CLAS', () => {
  const { epochs, receivers } = decodeGnss(clasRover(60, 2));
  const log = concatenate(epochs.map(asMeasEpoch));
  // This convbin's strengths are 250 times too small.
  expectConvbinReads('sbf', log, undefined, / [CL]\d\w /);
  const { antennaType } = receivers[0];
  expectFixedAt(CLAS_TRUTH, solveBytes(log, concatenate(clasFrames(60)), { antennaType }, clasProducts()));
});

/** What RTKLIB makes of a u-blox log. It does not end with its input, so it is stopped after `count` of the last type. */
async function asRtcm(skip, log, types, count) {
  if (spawnSync('unshare', ['-rn', 'true']).status !== 0) {
    process.stderr.write('Skipped a test with str2str: this system allows no network namespace\n');
    skip();
  }
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'log'), log);
  const flags = ['-in', 'file://log#ubx', '-out', 'file://out#rtcm3', '-msg', types.join()];
  startProgram('unshare', ['-rn', 'str2str', ...flags], { cwd: folder });
  return until(() => {
    const frames = existsSync(join(folder, 'out')) ? new RtcmFramer().push(readFileSync(join(folder, 'out'))) : [];
    const last = frames.filter(({ type }) => type === types.at(-1))[count - 1];
    return last && concatenate(frames.slice(0, frames.indexOf(last) + 1).map(({ bytes }) => bytes));
  });
}

const itWithRtklib = itNeeds('data', 'convbin', 'str2str', 'unshare');

for (const type of [1004, 1075]) {
  itWithRtklib(`a rover in RTCM ${type}, as RTKLIB writes it, fixes at its known position`, async ({ skip }) => {
    expectFixedAt(...solveGalway(await asRtcm(skip, galwayRoverBytes(300_000), [type], 120)));
  });
}

itWithRtklib('a base in RTCM 1004, as RTKLIB writes it, fixes a rover at its known position', async ({ skip }) => {
  const log = dataBytes('galway/base-20181004-1236.ubx.gz');
  const position = new RtcmFramer().push(log).find(({ type }) => type === 1005);
  const base = concatenate([position.bytes, await asRtcm(skip, log.subarray(0, 600_000), [1004], 100)]);
  expectFixedAt(AGAINST_M8P_ECEF, solveBytes(galwayRoverBytes(700_000), base));
});

itWithRtklib('MSM5 of five systems is read as convbin reads it, Doppler shifts and all', async ({ skip }) => {
  const log = dataBytes('samples/ubx/f9p-rawx-sfrbx-hiroshima.ubx');
  const stream = await asRtcm(skip, log, [1075, 1085, 1095, 1115, 1125], 30);
  const { satellites } = expectConvbinReads('rtcm3', stream, ['-tr', '2023/09/19', '11:00:00']).at(-1);
  const whole = satellites.filter(({ signals: [first] }) => first.phaseCycles && first.dopplerHz);
  expect(new Set(whole.map(({ satellite }) => satellite[0]))).toEqual(new Set('GREJC'));
});
