import { RAD_PER_DEG } from '../../gnss/geodesy';
import type { Bounds } from '../job';
import { wrappedDeg, type LatLon } from './ellipsoid';

/** Zones are rightly used this far beyond their borders. */
export const NEAR_KM = 50;
const KM_PER_DEG = 111.2;

const widthDeg = ({ westDeg, eastDeg }: Bounds): number => eastDeg - westDeg + (eastDeg < westDeg ? 360 : 0);

export const centreOf = (bounds: Bounds): LatLon => ({
  latitudeDeg: (bounds.southDeg + bounds.northDeg) / 2,
  longitudeDeg: wrappedDeg(bounds.westDeg + widthDeg(bounds) / 2),
});

/** Roughly, and zero inside. */
export function kmOutside(bounds: Bounds, { latitudeDeg, longitudeDeg }: LatLon): number {
  const northDeg = Math.max(0, bounds.southDeg - latitudeDeg, latitudeDeg - bounds.northDeg);
  const eastDeg = Math.max(
    0,
    Math.abs(wrappedDeg(longitudeDeg - centreOf(bounds).longitudeDeg)) - widthDeg(bounds) / 2,
  );
  return KM_PER_DEG * Math.hypot(northDeg, eastDeg * Math.cos(latitudeDeg * RAD_PER_DEG));
}
