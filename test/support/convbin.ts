import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { addSeconds, fromCalendar, fromWeek, leapSeconds } from '../../src/gnss/time';

/** The RINEX 3.04 text that RTKLIB's convbin makes of a raw log. */
export function convbin(format, bytes, options = []) {
  const folder = mkdtempSync(join(tmpdir(), 'trigpoint-convbin-'));
  try {
    writeFileSync(join(folder, 'log'), bytes);
    const flags = ['-r', format, '-v', '3.04', '-f', '5', '-od', '-os', ...options, '-o', 'obs', '-n', 'nav', 'log'];
    execFileSync('convbin', flags, { cwd: folder, stdio: 'ignore' });
    const read = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'latin1') : '');
    return { obs: read('obs'), nav: read('nav') };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const bodyOf = (text) => text.split(/END OF HEADER *\r?\n/)[1] ?? '';

/** The GPS, GLONASS, Galileo, BeiDou and QZSS records of a RINEX 3 navigation file, as ephemerides. */
export function navRecords(text) {
  const records = bodyOf(text).match(/^[GRECJ].*(\r?\n .*)+/gm) ?? [];
  return records.map((record) => {
    const lines = record.replaceAll('D', 'E').split(/\r?\n/);
    const satellite = record.slice(0, 3).replace(' ', '0');
    const stamp = fromCalendar(...record.slice(4, 23).split(/ +/).map(Number));
    const v = lines
      .flatMap((line) => [4, 23, 42, 61].map((column) => Number(line.slice(column, column + 19))))
      .slice(1);
    const clock = { satellite, clockBiasS: v[0], clockDriftSS: v[1] };
    if (satellite[0] === 'R') {
      const vector = (first) => [v[first], v[first + 4], v[first + 8]].map((km) => km * 1000);
      const state = { positionM: vector(3), velocityMS: vector(4), accelerationMS2: vector(5) };
      const orbitTime = addSeconds(stamp, leapSeconds(stamp));
      return { kind: 'glonass', ...clock, ...state, orbitTime, health: v[6], channel: v[10], ageDays: v[14] };
    }
    const [galileo, beidou] = [satellite[0] === 'E', satellite[0] === 'C'];
    // prettier-ignore
    return {
      kind: 'kepler', ...clock, message: galileo ? (v[20] & 2 ? 'FNAV' : 'INAV') : 'LNAV',
      clockTime: stamp + (beidou ? 14 : 0), orbitTime: beidou ? fromWeek(v[21] + 1356, v[11] + 14) : fromWeek(v[21], v[11]),
      clockDriftRateSS2: v[2], issue: v[3], crsM: v[4], meanMotionDifferenceRadS: v[5], meanAnomalyRad: v[6],
      cucRad: v[7], eccentricity: v[8], cusRad: v[9], sqrtSemiMajorAxis: v[10], cicRad: v[12], ascendingNodeRad: v[13],
      cisRad: v[14], inclinationRad: v[15], crcM: v[16], perigeeRad: v[17], ascendingNodeRateRadS: v[18],
      inclinationRateRadS: v[19], accuracyM: v[23], health: v[24], groupDelaysS: [v[25], galileo || beidou ? v[26] : 0],
      clockIssue: galileo ? v[3] : beidou ? v[28] : v[26],
    };
  });
}

export const recordName = ({ satellite, message, issue, orbitTime }) =>
  [satellite, message, issue, orbitTime].join(' ');

/** Each value of a record agrees to the twelve digits that RINEX prints. Accuracy is printed as a rounded class. */
export function expectSameEphemeris(actual, record) {
  expect(actual, recordName(record)).toBeDefined();
  const differing = Object.entries(record).filter(([name, expected]) =>
    [expected].flat().some((value, index) => {
      const found = [actual[name]].flat()[index];
      if (typeof value !== 'number' || Number.isInteger(value))
        return found !== value && !(Math.abs(found - value) < 1e-13 && value !== 0);
      return !(Math.abs(found - value) <= Math.abs(value) * (name === 'accuracyM' ? 0.02 : 1e-11));
    }),
  );
  expect(differing.map(([name, value]) => `${recordName(record)}: ${name} is ${actual[name]}, not ${value}`)).toEqual(
    [],
  );
}

/** The epochs of a RINEX 3 observation file, each with its values by name, such as `G05 L1C`. */
export function obsRecords(text) {
  const types = {};
  let system;
  for (const line of text.match(/^.*(?=SYS \/ # \/ OBS TYPES)/gm)) {
    system = line[0].trim() || system;
    (types[system] ??= []).push(...line.slice(7).trim().split(' '));
  }
  return bodyOf(text)
    .split('> ')
    .slice(1)
    .map((block) => {
      const [head, ...lines] = block.trimEnd().split('\n');
      const values = new Map();
      for (const line of lines) {
        types[line[0]].forEach((type, index) => {
          const cell = line.slice(3 + 16 * index, 19 + 16 * index).padEnd(16);
          const name = `${line.slice(0, 3).replace(' ', '0')} ${type}`;
          if (cell.slice(0, 14).trim()) values.set(name, { value: Number(cell.slice(0, 14)), flags: Number(cell[14]) });
        });
      }
      return { time: fromCalendar(...head.split(/ +/).slice(0, 6).map(Number)), values };
    });
}
