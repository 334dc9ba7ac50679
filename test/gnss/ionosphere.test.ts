import { expect, it } from 'vitest';
import { RAD_PER_DEG } from '../../src/gnss/geodesy';
import { piercePoint, slantFactor } from '../../src/gnss/ionosphere';

// From ionppp of RTKLIB 2.4.2 p13. The third ray passes the pole, and the fourth the date line.
it.each([
  [48, 2, 30, 10, 57.147003, 12.12943, 2.790373],
  [-32, 116, 200, 45, -34.726933, 114.790273, 1.347582],
  [85, 10, 10, 5, 80.683615, 174.743329, 3.040638],
  [0, 179, 90, 15, 0.0, -172.3022, 2.488103],
])('agrees with RTKLIB from %d°, %d°', (lat, lon, azimuth, elevation, pierceLat, pierceLon, factor) => {
  const look = { azimuthRad: azimuth * RAD_PER_DEG, elevationRad: elevation * RAD_PER_DEG };
  const point = piercePoint({ latitudeRad: lat * RAD_PER_DEG, longitudeRad: lon * RAD_PER_DEG, heightM: 0 }, look);
  expect(point.latitudeRad / RAD_PER_DEG).toBeCloseTo(pierceLat, 5);
  expect(point.longitudeRad / RAD_PER_DEG).toBeCloseTo(pierceLon, 5);
  expect(slantFactor(look.elevationRad)).toBeCloseTo(factor, 5);
});
