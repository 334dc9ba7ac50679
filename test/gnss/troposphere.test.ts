import { expect, it } from 'vitest';
import { RAD_PER_DEG } from '../../src/gnss/geodesy';
import { fromCalendar } from '../../src/gnss/time';
import { Troposphere } from '../../src/gnss/troposphere';

const over = (latitudeDeg, heightM) =>
  new Troposphere({ latitudeRad: latitudeDeg * RAD_PER_DEG, longitudeRad: 0, heightM }, fromCalendar(2024, 3, 13, 10));
const zenithM = (heightM) => over(45, heightM).delayM(Math.PI / 2);

// From tropmodel and tropmapf of RTKLIB 2.4.2 p13. Its delays stop growing below the ellipsoid, so no row lies there,
// and it takes water vapour's saturation from another formula.
it.each([
  [5, 0, 5, 2.313, 0.1205, 10.100347, 10.750678],
  [48.8, 160, 5, 2.2628, 0.113, 10.155471, 10.746616],
  [-32, 900, 7, 2.0741, 0.0835, 7.644629, 7.926921],
  [-52, 30, 15, 2.2973, 0.1191, 3.799803, 3.832913],
  [67, 2500, 5, 1.6983, 0.0416, 10.235507, 10.727266],
  [82, 10, 30, 2.2984, 0.12, 1.993069, 1.99634],
])('agrees with RTKLIB at latitude %d° and %d m', (latitudeDeg, heightM, elevationDeg, dryM, wetM, dryMap, wetMap) => {
  const troposphere = over(latitudeDeg, heightM);
  const elevationRad = elevationDeg * RAD_PER_DEG;
  expect(troposphere.zenithHydrostaticM).toBeCloseTo(dryM, 3);
  expect(Math.abs(troposphere.zenithWetM - wetM)).toBeLessThan(0.001);
  expect(troposphere.hydrostaticMapping(elevationRad)).toBeCloseTo(dryMap, 3);
  expect(troposphere.wetMapping(elevationRad)).toBeCloseTo(wetMap, 5);
  expect(Math.abs(troposphere.delayM(elevationRad) - dryM * dryMap - wetM * wetMap)).toBeLessThan(0.001 * wetMap);
});

it.each([
  [-500, 1074.78],
  [11_000, 226.32],
  [20_000, 54.75],
])("has the ICAO atmosphere's pressure at %d m", (heightM, hpa) => {
  expect((over(45, heightM).zenithHydrostaticM * (1 - 0.28e-6 * heightM)) / 0.0022768).toBeCloseTo(hpa, 1);
});

it('falls smoothly with height at the rate that it states', () => {
  for (let heightM = -490; heightM < 30_000; heightM += 10) {
    const slope = (zenithM(heightM + 5) - zenithM(heightM - 5)) / 10;
    expect(slope).toBeLessThan(0);
    expect(over(45, heightM).zenithDelayPerMetreUp / slope).toBeCloseTo(1, 3);
  }
});

it('stays finite for a first guess far from the ground, and below the horizon', () => {
  expect(zenithM(-6.4e6)).toBe(zenithM(-500));
  expect(zenithM(1e6)).toBe(zenithM(30_000));
  expect(over(45, 1e6).zenithDelayPerMetreUp).toBe(0);
  expect(over(90, 2000).delayM(-0.1)).toBe(over(90, 2000).delayM(RAD_PER_DEG));
});
