import { expect, it } from 'vitest';
import { fromEnu, localFrame, lookAngles, RAD_PER_DEG, toEcef, toEnu, toGeodetic } from '../../src/gnss/geodesy';
import { distance, subtract } from '../../src/gnss/vector';

const place = (lat, lon, heightM) => ({ latitudeRad: lat * RAD_PER_DEG, longitudeRad: lon * RAD_PER_DEG, heightM });

// cs2cs -f %.5f EPSG:4979 EPSG:4978
it.each([
  [48.8, 2.3, 160, [4205909.71257, 168926.78424, 4776058.09049]],
  [-31.95, 115.86, -30, [-2362739.15325, 4874527.07143, -3355712.42855]],
  [89.9999, -120, 3000, [-5.58732, -9.67752, 6359752.31424]],
  [0, 180, 0, [-6378137, 0, 0]],
  [-55, -70, 20_200_000, [5216777.68041, -14332978.87925, -21748254.81784]],
])('agrees with cs2cs both ways at %d°, %d°', (lat, lon, heightM, ecef) => {
  expect(distance(toEcef(place(lat, lon, heightM)), ecef)).toBeLessThan(2e-5);
  const back = toGeodetic(ecef);
  expect(back.heightM).toBeCloseTo(heightM, 4);
  expect(distance(toEcef(back), ecef)).toBeLessThan(2e-5);
});

it('has an answer at the pole and at the centre of the Earth', () => {
  expect(toGeodetic([0, 0, -6356752.31425]).latitudeRad).toBe(-Math.PI / 2);
  expect(toGeodetic([0, 0, -6356752.31425]).heightM).toBeCloseTo(0, 4);
  expect(toGeodetic([0, 0, 0])).toEqual(place(0, 0, -6_378_137));
});

// cct +proj=topocentric +ellps=WGS84 +lat_0=48.8 +lon_0=2.3 +h_0=160
it("agrees with PROJ's topocentric frame", () => {
  const origin = place(48.8, 2.3, 160);
  const vector = subtract([4_210_000, 180_000, 4_770_000], toEcef(origin));
  const expected = { east: 10900.14456, north: -7399.87842, up: -1573.42518 };
  const { east, north, up } = toEnu(localFrame(origin), vector);
  expect(distance([east, north, up], Object.values(expected))).toBeLessThan(2e-5);
  expect(distance(fromEnu(localFrame(origin), expected), vector)).toBeLessThan(2e-5);
});

it('counts azimuth clockwise from north', () => {
  const upAndWest = lookAngles(localFrame(place(0, 0, 0)), [1, -1, 0]);
  expect(upAndWest.azimuthRad / RAD_PER_DEG).toBeCloseTo(270, 9);
  expect(upAndWest.elevationRad / RAD_PER_DEG).toBeCloseTo(45, 9);
});
