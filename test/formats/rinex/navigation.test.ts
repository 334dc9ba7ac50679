import { describe, expect, it } from 'vitest';
import { formatGpsTime } from '../../../src/gnss/time';
import { itNeeds } from '../../support/needs';
import { storedBytes, labelled, lines, readGnss } from '../../support/text-files';

const numbers = (values) => values.map((value) => value.toExponential(10).replace('e', 'D').padStart(19)).join('');
const file = (version, ...records) =>
  lines(
    labelled(`     ${version}           N: GNSS NAV DATA    M`, 'RINEX VERSION / TYPE'),
    labelled('', 'END OF HEADER'),
    ...records,
  );

/** Fields that are small in any real record. */
const SMALL = Object.fromEntries(
  [1, 2, 3, 6, 8, 10, 13, 15, 19, 20, 26].map((field) => [field, Number(`${field}e-12`)]),
);

/** A Kepler record in which each field holds its own number, from 1, unless it is overridden. */
function kepler(start, overrides = {}) {
  const fields = { ...SMALL, ...(start[0] !== 'G' && { 27: 27e-12 }), 9: 0.009, 11: 5153, ...overrides };
  const values = Array.from({ length: 29 }, (_, index) => fields[index + 1] ?? index + 1);
  const rows = [3, 7, 11, 15, 19, 23, 27].map((at) => `    ${numbers(values.slice(at, at + 4))}`);
  return [start + numbers(values.slice(0, 3)), ...rows];
}
const times = (ephemeris) => ['clockTime', 'orbitTime', 'transmitTime'].map((key) => formatGpsTime(ephemeris[key]));
const countBySystem = ({ ephemerides }) =>
  Object.entries(Object.groupBy(ephemerides, ({ satellite }) => satellite[0]))
    .map(([system, list]) => system + list.length)
    .sort()
    .join(' ');

describe('RINEX navigation', () => {
  const sunday = '2021 03 21 00 00 00';

  it('takes the fields in the order of RINEX 3.04, table A6', () => {
    // prettier-ignore
    expect(readGnss(file('3.04', kepler(`G05 ${sunday}`))).ephemerides).toMatchObject([{
      satellite: 'G05', message: 'LNAV', clockBiasS: 1e-12, clockDriftSS: 2e-12, clockDriftRateSS2: 3e-12,
      issue: 4, crsM: 5, meanMotionDifferenceRadS: 6e-12, meanAnomalyRad: 7,
      cucRad: 8e-12, eccentricity: 0.009, cusRad: 10e-12, sqrtSemiMajorAxis: 5153,
      cicRad: 13e-12, ascendingNodeRad: 14, cisRad: 15e-12,
      inclinationRad: 16, crcM: 17, perigeeRad: 18, ascendingNodeRateRadS: 19e-12, inclinationRateRadS: 20e-12,
      accuracyM: 24, health: 25, groupDelaysS: [26e-12, 0], clockIssue: 27,
    }]);
  });

  it("dates BeiDou in GPS time, across the week's end", () => {
    const [ephemeris] = readGnss(file('3.04', kepler(`C06 ${sunday}`, { 12: 0, 28: 604770 }))).ephemerides;
    expect(times(ephemeris)).toEqual(['2021-03-21T00:00:14.000', '2021-03-21T00:00:14.000', '2021-03-20T23:59:44.000']);
    expect(ephemeris).toMatchObject({ groupDelaysS: [26e-12, 27e-12], clockIssue: 29 });
  });

  it("tells Galileo's messages apart, and leaves an unknown time of transmission out", () => {
    const records = [517, 258, 1, 2].map((sources) => kepler(`E01 ${sunday}`, { 21: sources, 28: 0.9999e9 }));
    const { ephemerides } = readGnss(file('3.04', ...records));
    expect(ephemerides.map(({ message }) => message)).toEqual(['INAV', 'FNAV', 'INAV', 'FNAV']);
    expect(ephemerides[0]).toMatchObject({ transmitTime: undefined, clockIssue: 4, groupDelaysS: [26e-12, 27e-12] });
  });

  it('passes over the newer messages of RINEX 4', () => {
    const modern = ['> EPH G01 CNAV', ...kepler(`G01 ${sunday}`), `    ${numbers([1, 2])}`];
    const { ephemerides, warnings } = readGnss(file('4.00', modern, '> EPH G02 LNAV', kepler(`G02 ${sunday}`)));
    expect([ephemerides.map(({ satellite }) => satellite), warnings]).toEqual([['G02'], []]);
  });

  it.each([
    [kepler(`G01 ${sunday}`).slice(0, 5), /line 8: G01's record before it lacks/],
    [kepler(`G01 ${sunday}`, { 11: 0 }), /line 10: G01's record describes an impossible orbit/],
    [kepler(`G01 ${sunday}`, { 1: 1.5e4 }), /G01's record has the impossible value 15000 as number 2 of its line 1/],
  ])('leaves out a damaged record and reads the next', (damaged, warning) => {
    const { ephemerides, warnings } = readGnss(file('3.04', damaged, kepler(`G02 ${sunday}`)));
    expect(ephemerides.map(({ satellite }) => satellite)).toEqual(['G02']);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  itNeeds('data')('reads GLONASS in metres and GPS time', () => {
    const [ephemeris] = readGnss(storedBytes('paris/mlvl021v.18g')).ephemerides;
    expect(ephemeris).toMatchObject({ satellite: 'R01', channel: 1, health: 0, clockBiasS: 2.096965909004e-5 });
    expect(formatGpsTime(ephemeris.orbitTime)).toBe('2018-01-21T15:15:18.000');
    expect(formatGpsTime(ephemeris.transmitTime)).toBe('2018-01-21T15:00:18.000');
    expect(ephemeris.positionM[2]).toBeCloseTo(-12689980.95703, 6);
    expect(ephemeris.velocityMS[0]).toBeCloseTo(-1711.695671082, 9);
    expect(ephemeris.accelerationMS2[1]).toBeCloseTo(-1.862645149231e-6, 15);
  });

  itNeeds('data')('reads RINEX 2 GPS', () => {
    const [ephemeris] = readGnss(storedBytes('galway/glw1277m.18n')).ephemerides;
    expect(ephemeris).toMatchObject({ satellite: 'G25', issue: 41, sqrtSemiMajorAxis: 5153.591575623 });
    expect(times(ephemeris)).toEqual(['2018-10-04T06:00:00.000', '2018-10-04T06:00:00.000', '2018-10-04T03:59:00.000']);
  });

  itNeeds('data')('finds every record but SBAS in mixed files of versions 3.05 and 4.00', () => {
    const [third, fourth] = ['rinex3-mixed-nav-esbc', 'rinex4-nav-kms3'].map((name) =>
      readGnss(storedBytes(`samples/rinex/${name}.rnx.gz`)),
    );
    expect([countBySystem(third), third.warnings]).toEqual(['C357 E1602 G257 J15 R510', []]);
    expect([countBySystem(fourth), fourth.warnings]).toEqual(['C36 E108 G30 J1 R24', []]);
    expect(fourth.ephemerides.filter(({ message }) => message === 'FNAV')).toHaveLength(53);
  });
});
