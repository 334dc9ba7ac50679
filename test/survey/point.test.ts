import { describe, expect, it } from 'vitest';
import { antennaOf, typedCalibration } from '../../src/survey/antenna';
import { markOf } from '../../src/survey/point';
import { freeNameAfter, nameAfter } from '../../src/survey/point-names';
import { antennaWith, pointWith } from '../support/points';

describe('the mark below a position that was solved 12 m above the ellipsoid', () => {
  it.each([
    ['nothing', 0, undefined, undefined, 12],
    ['a pole', 2, undefined, undefined, 10],
    ['an antenna that the engine applied', 2, antennaWith(0.07), antennaWith(0.07), 10],
    ['an antenna that was set afterwards', 2, undefined, antennaWith(0.07), 9.93],
    ['another antenna than the engine applied', 2, antennaWith(0.07), antennaWith(0.1), 9.97],
    ['an antenna that was taken away', 2, antennaWith(0.07), undefined, 10.07],
  ])('with %s', (_, poleHeightM, appliedAntenna, antenna, heightM) => {
    const mark = markOf(pointWith({ poleHeightM, antenna }, { appliedAntenna }));
    expect(mark.ellipsoidalHeightM).toBeCloseTo(heightM, 6);
  });

  it('takes off the horizontal offsets of a later antenna', () => {
    const { ecef } = markOf(pointWith({ antenna: antennaWith(0, 0.002, -0.003) }));
    expect(ecef.slice(1)).toEqual([expect.closeTo(-0.002, 8), expect.closeTo(0.003, 8)]);
  });
});

it("goes down the ellipsoid's normal", () => {
  // PROJ's cs2cs puts this position at 53°48'33.820"N, 2°07'46.380"E, 73.000 m on WGS 84.
  const position = { ...pointWith().measurement.position, ecef: [3771793.968, 140253.342, 5124304.349] };
  const mark = markOf(pointWith({ poleHeightM: 20 }, { position }));
  expect(mark.latitudeDeg).toBeCloseTo(53 + 48 / 60 + 33.82 / 3600, 7);
  expect(mark.longitudeDeg).toBeCloseTo(2 + 7 / 60 + 46.38 / 3600, 7);
  expect(mark.ellipsoidalHeightM).toBeCloseTo(53, 2);
});

it('takes the first band of typed offsets', () => {
  expect(antennaOf(typedCalibration(0.134, 0.137)).offsetM).toEqual({ east: 0, north: 0, up: 0.134 });
});

it.each([
  ['P1', 'P2'],
  ['CP09', 'CP10'],
  ['0099', '0100'],
  ['99', '100'],
  ['K12-7a', 'K12-8a'],
  ['Gate', 'Gate2'],
  ['90071992547409930', '90071992547409931'],
])('the name after %s is %s', (name, next) => expect(nameAfter(name)).toBe(next));

it('passes over names in use', () => {
  expect(freeNameAfter('P1', (name) => ['P2', 'P3'].includes(name))).toBe('P4');
});
