// What CLAS counts into a range that the rover's own model does not.
import type { OrbitCorrection } from '../../../formats/cssr/messages';
import type { KeplerEphemeris } from '../../../gnss/ephemeris';
import { fromEnu } from '../../../gnss/geodesy';
import { satelliteState, velocityEcef } from '../../../gnss/orbit';
import { SPEED_OF_LIGHT_M_S } from '../../../gnss/signals';
import type { Sight, Site } from '../../../gnss/site';
import { add, cross, distance, dot, norm, scale, subtract, unit, type Vector3 } from '../../../gnss/vector';

/** 2GM/c². */
const EARTH_SCHWARZSCHILD_RADIUS_M = 0.00887;

/** The gravitational delay: IERS Conventions (2010), eq. 11.17. */
function shapiroDelayM(satelliteEcef: Vector3, siteEcef: Vector3): number {
  const [radiiM, pathM] = [norm(satelliteEcef) + norm(siteEcef), distance(satelliteEcef, siteEcef)];
  return EARTH_SCHWARZSCHILD_RADIUS_M * Math.log((radiiM + pathM) / (radiiM - pathM));
}

/** The service leaves the permanent part out of the solid tide: IERS Conventions (2010), eq. 7.14. */
function lessPermanentTideEcef({ place: { latitudeRad }, frame }: Site): Vector3 {
  const legendre = 1.5 * Math.sin(latitudeRad) ** 2 - 0.5;
  const north = (0.0252 + 0.0001 * legendre) * Math.sin(2 * latitudeRad);
  return fromEnu(frame, { east: 0, north, up: (0.1206 - 0.0001 * legendre) * legendre });
}

/** The axes are those of the velocity in the Earth-fixed frame, as in RTCM's state space messages. */
function orbitOffsetEcef({ radialM, alongM, acrossM }: OrbitCorrection, position: Vector3, velocity: Vector3): Vector3 {
  const [along, across] = [unit(velocity), unit(cross(position, velocity))];
  return add(add(scale(cross(along, across), -radialM), scale(along, -alongM)), scale(across, -acrossM));
}

/** The one that a correction is for, and the one that the rover places the satellite by. They differ as the issue changes. */
export interface Ephemerides {
  readonly ephemeris: KeplerEphemeris;
  readonly placedBy: KeplerEphemeris;
}

/** The service's range less the rover's, before the clock correction. */
export function rangeCorrection(
  site: Site,
  correction: OrbitCorrection,
  { ephemeris, placedBy }: Ephemerides,
): { readonly rangeM: number; readonly sight: Sight } {
  const { time, positionEcef } = site;
  const travelS = distance(satelliteState(ephemeris, time).positionEcef, positionEcef) / SPEED_OF_LIGHT_M_S;
  const state = satelliteState(ephemeris, time, -travelS);
  const sight = site.sight(state);
  const issueM =
    placedBy === ephemeris ? 0 : sight.rangeM - site.sight(satelliteState(placedBy, time, -travelS)).rangeM;
  const offsetEcef = orbitOffsetEcef(correction, state.positionEcef, velocityEcef(ephemeris, time));
  const shiftM = dot(subtract(offsetEcef, lessPermanentTideEcef(site)), sight.directionEcef);
  return { rangeM: issueM + shiftM + shapiroDelayM(state.positionEcef, positionEcef), sight };
}
