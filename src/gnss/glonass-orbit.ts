// GLONASS ICD 5.1, appendix A.3.1.2: the broadcast state vector, integrated in the rotating PZ-90 frame. Metres and
// seconds. PZ-90.11 is within a centimetre of ITRF, so no transformation follows.
import type { GlonassEphemeris } from './ephemeris';
import type { SatelliteState } from './orbit';
import type { GpsTime } from './time';
import { add, dot, scale, type Vector3 } from './vector';

const GRAVITY_M3_S2 = 3.9860044e14;
const EQUATORIAL_RADIUS_M = 6_378_136;
const J2 = 1.0826257e-3;
const ROTATION_RAD_S = 7.292115e-5;
const STEP_S = 60;

type Motion = readonly [position: Vector3, velocity: Vector3];

function rateOf([position, velocity]: Motion, lunisolar: Vector3): Motion {
  const [x, y, z] = position;
  const squaredM2 = dot(position, position);
  const central = -GRAVITY_M3_S2 / (squaredM2 * Math.sqrt(squaredM2));
  const oblate = (1.5 * J2 * central * EQUATORIAL_RADIUS_M ** 2) / squaredM2;
  const polar = (5 * z * z) / squaredM2;
  const acrossAxis = central + oblate * (1 - polar) + ROTATION_RAD_S ** 2;
  const acceleration: Vector3 = [
    acrossAxis * x + 2 * ROTATION_RAD_S * velocity[1],
    acrossAxis * y - 2 * ROTATION_RAD_S * velocity[0],
    (central + oblate * (3 - polar)) * z,
  ];
  return [velocity, add(acceleration, lunisolar)];
}

const along = (from: Motion, rate: Motion, seconds: number): Motion => [
  add(from[0], scale(rate[0], seconds)),
  add(from[1], scale(rate[1], seconds)),
];

function rungeKuttaStep(motion: Motion, lunisolar: Vector3, stepS: number): Motion {
  const first = rateOf(motion, lunisolar);
  const second = rateOf(along(motion, first, stepS / 2), lunisolar);
  const third = rateOf(along(motion, second, stepS / 2), lunisolar);
  const fourth = rateOf(along(motion, third, stepS), lunisolar);
  return along(along(along(along(motion, first, stepS / 6), second, stepS / 3), third, stepS / 3), fourth, stepS / 6);
}

/** The state at `time + offsetS`. The broadcast clock includes relativity. */
export function glonassState(ephemeris: GlonassEphemeris, time: GpsTime, offsetS: number): SatelliteState {
  const ageS = time - ephemeris.orbitTime + offsetS;
  // A wild pseudorange must not ask for years of steps.
  const stepS = Math.max(STEP_S, Math.abs(ageS) / 1000);
  let motion: Motion = [ephemeris.positionM, ephemeris.velocityMS];
  for (let leftS = Math.abs(ageS); leftS > 0; leftS -= stepS) {
    motion = rungeKuttaStep(motion, ephemeris.accelerationMS2, Math.sign(ageS) * Math.min(leftS, stepS));
  }
  return { positionEcef: motion[0], clockS: ephemeris.clockBiasS + ephemeris.clockDriftSS * ageS };
}
