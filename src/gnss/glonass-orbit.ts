// GLONASS ICD 5.1, appendix A.3.1.2: the broadcast state vector, integrated in the rotating PZ-90 frame. Metres and
// seconds. PZ-90.11 is within a centimetre of ITRF, so no transformation follows.
import type { GlonassEphemeris } from './ephemeris';
import type { SatelliteState } from './orbit';
import type { GpsTime } from './time';
import type { Vector3 } from './vector';

const GRAVITY_M3_S2 = 3.9860044e14;
const EQUATORIAL_RADIUS_M = 6_378_136;
const J2 = 1.0826257e-3;
const ROTATION_RAD_S = 7.292115e-5;
const STEP_S = 60;

/** Position, then velocity. These are kept from call to call, since one position takes a hundred rates. */
const [motion, trial, rate, meanRate] = [0, 1, 2, 3].map(() => new Float64Array(6));

/** Sets `rate` to that of `trial`. */
function findRate(lunisolar: Vector3): void {
  const x = trial[0];
  const y = trial[1];
  const z = trial[2];
  const squaredM2 = x * x + y * y + z * z;
  const central = -GRAVITY_M3_S2 / (squaredM2 * Math.sqrt(squaredM2));
  const oblate = (1.5 * J2 * central * EQUATORIAL_RADIUS_M ** 2) / squaredM2;
  const polar = (5 * z * z) / squaredM2;
  const acrossAxis = central + oblate * (1 - polar) + ROTATION_RAD_S ** 2;
  for (let axis = 0; axis < 3; axis++) rate[axis] = trial[3 + axis];
  rate[3] = acrossAxis * x + 2 * ROTATION_RAD_S * trial[4] + lunisolar[0];
  rate[4] = acrossAxis * y - 2 * ROTATION_RAD_S * trial[3] + lunisolar[1];
  rate[5] = (central + oblate * (3 - polar)) * z + lunisolar[2];
}

/** The classical Runge-Kutta method: how far along the step each rate is taken, and its weight. */
const REACHES = [0, 0.5, 0.5, 1];
const WEIGHTS = [1 / 6, 1 / 3, 1 / 3, 1 / 6];

function rungeKuttaStep(lunisolar: Vector3, stepS: number): void {
  for (let k = 0; k < 6; k++) rate[k] = meanRate[k] = 0;
  for (let stage = 0; stage < 4; stage++) {
    for (let k = 0; k < 6; k++) trial[k] = motion[k] + rate[k] * REACHES[stage] * stepS;
    findRate(lunisolar);
    for (let k = 0; k < 6; k++) meanRate[k] += WEIGHTS[stage] * rate[k];
  }
  for (let k = 0; k < 6; k++) motion[k] += meanRate[k] * stepS;
}

/** The state at `time + offsetS`. The broadcast clock includes relativity. */
export function glonassState(ephemeris: GlonassEphemeris, time: GpsTime, offsetS: number): SatelliteState {
  const ageS = time - ephemeris.orbitTime + offsetS;
  // A wild pseudorange must not ask for years of steps.
  const stepS = Math.max(STEP_S, Math.abs(ageS) / 1000);
  motion.set(ephemeris.positionM);
  motion.set(ephemeris.velocityMS, 3);
  for (let leftS = Math.abs(ageS); leftS > 0; leftS -= stepS) {
    rungeKuttaStep(ephemeris.accelerationMS2, Math.sign(ageS) * Math.min(leftS, stepS));
  }
  return {
    positionEcef: [motion[0], motion[1], motion[2]],
    clockS: ephemeris.clockBiasS + ephemeris.clockDriftSS * ageS,
  };
}
