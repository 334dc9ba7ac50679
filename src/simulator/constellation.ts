import type { KeplerEphemeris } from '../gnss/ephemeris';
import { EARTH_ROTATION_RAD_S, RAD_PER_DEG } from '../gnss/geodesy';
import { groupDelayS, satelliteState, type SatelliteState } from '../gnss/orbit';
import { satelliteId, SPEED_OF_LIGHT_M_S, type Band, type SatelliteId } from '../gnss/signals';
import { gpsTime, secondOfWeek, type GpsTime } from '../gnss/time';
import { Random } from './random';

const PLANES = 6;
const SLOTS = 5;
const ORBIT_RADIUS_M = 26_559_800;
const GRAVITY_M3_S2 = 3.986005e14;
/** As GPS does: a new ephemeris every two hours, whose reference time is the end of those hours. */
const RENEWAL_S = 7200;
const BROADCAST_ERROR = { alongTrackM: 1, crossTrackM: 0.4, radialM: 0.15, clockM: 0.4 } as const;

const wrapped = (angleRad: number): number => angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI));

/** The same orbit and clock, stated for another reference time (from IS-GPS-200, table 20-IV). */
function restated(ephemeris: KeplerEphemeris, time: GpsTime): KeplerEphemeris {
  const elapsedS = time - ephemeris.orbitTime;
  const meanMotionRadS =
    Math.sqrt(GRAVITY_M3_S2) / ephemeris.sqrtSemiMajorAxis ** 3 + ephemeris.meanMotionDifferenceRadS;
  const wholeWeeksS = elapsedS - (secondOfWeek(time) - secondOfWeek(ephemeris.orbitTime));
  return {
    ...ephemeris,
    orbitTime: time,
    clockTime: time,
    clockBiasS: ephemeris.clockBiasS + ephemeris.clockDriftSS * elapsedS,
    meanAnomalyRad: wrapped(ephemeris.meanAnomalyRad + meanMotionRadS * elapsedS),
    ascendingNodeRad: wrapped(
      ephemeris.ascendingNodeRad + ephemeris.ascendingNodeRateRadS * elapsedS - EARTH_ROTATION_RAD_S * wholeWeeksS,
    ),
  };
}

/** A made-up orbit of the GPS kind. It depends on no seed, so the sky at a given time is always the same. */
function nominalOrbit(index: number): KeplerEphemeris {
  const random = new Random(0, `orbit ${index}`);
  const [plane, slot] = [index % PLANES, Math.floor(index / PLANES)];
  const perigeeRad = random.angleRad();
  const fromNodeRad = (2 * Math.PI * (slot + plane / PLANES)) / SLOTS + random.normal(0.1);
  return {
    kind: 'kepler',
    satellite: satelliteId('G', index + 1),
    message: 'LNAV',
    issue: 0,
    clockIssue: 0,
    orbitTime: gpsTime(0),
    clockTime: gpsTime(0),
    health: 0,
    accuracyM: 2,
    clockBiasS: 0,
    clockDriftSS: 0,
    clockDriftRateSS2: 0,
    groupDelaysS: [random.between(-15e-9, 5e-9), 0],
    sqrtSemiMajorAxis: Math.sqrt(ORBIT_RADIUS_M),
    eccentricity: random.between(0.002, 0.015),
    inclinationRad: random.between(54, 56) * RAD_PER_DEG,
    inclinationRateRadS: 0,
    ascendingNodeRad: (2 * Math.PI * plane) / PLANES,
    ascendingNodeRateRadS: -8e-9,
    perigeeRad,
    meanAnomalyRad: fromNodeRad - perigeeRad,
    meanMotionDifferenceRadS: 4.5e-9,
    cucRad: random.normal(2e-6),
    cusRad: random.normal(5e-6),
    crcM: random.between(150, 300),
    crsM: random.normal(50),
    cicRad: random.normal(1e-7),
    cisRad: random.normal(1e-7),
  };
}

/** The delays of one band in a satellite's or a receiver's hardware. */
export interface HardwareBias {
  readonly codeM: number;
  readonly phaseCycles: number;
}

export class SimulatedSatellite {
  readonly id: SatelliteId;
  readonly #truth: KeplerEphemeris;
  #broadcast?: KeplerEphemeris;

  constructor(
    index: number,
    private readonly seed: number,
    startTime: GpsTime,
  ) {
    const orbit = restated(nominalOrbit(index), startTime);
    const random = new Random(seed, `${orbit.satellite} clock`);
    this.id = orbit.satellite;
    this.#truth = { ...orbit, clockBiasS: random.between(-4e-4, 4e-4), clockDriftSS: random.normal(3e-12) };
  }

  trueState(time: GpsTime, offsetS = 0): SatelliteState {
    return satelliteState(this.#truth, time, offsetS);
  }

  /** The broadcast group delay gives the code's bias to about a decimetre. Nothing gives the phase's. */
  bias(band: Band): HardwareBias {
    const random = new Random(this.seed, `${this.id} bias ${band}`);
    return {
      codeM: groupDelayS(this.#truth, band) * SPEED_OF_LIGHT_M_S + random.normal(0.1),
      phaseCycles: random.between(-0.5, 0.5),
    };
  }

  /** What is on the air: the truth, with errors that are drawn afresh at each renewal. */
  broadcast(time: GpsTime): KeplerEphemeris {
    const renewal = Math.floor(time / RENEWAL_S) + 1;
    if (this.#broadcast?.orbitTime === renewal * RENEWAL_S) return this.#broadcast;
    const exact = restated(this.#truth, gpsTime(renewal * RENEWAL_S));
    const random = new Random(this.seed, `${this.id} ephemeris ${renewal}`);
    return (this.#broadcast = {
      ...exact,
      issue: renewal % 256,
      clockIssue: renewal % 256,
      meanAnomalyRad: exact.meanAnomalyRad + random.normal(BROADCAST_ERROR.alongTrackM) / ORBIT_RADIUS_M,
      inclinationRad: exact.inclinationRad + random.normal(BROADCAST_ERROR.crossTrackM) / ORBIT_RADIUS_M,
      crcM: exact.crcM + random.normal(BROADCAST_ERROR.radialM),
      clockBiasS: exact.clockBiasS + random.normal(BROADCAST_ERROR.clockM) / SPEED_OF_LIGHT_M_S,
    });
  }
}

/** Thirty GPS satellites in six planes. */
export const constellation = (seed: number, startTime: GpsTime): SimulatedSatellite[] =>
  Array.from({ length: PLANES * SLOTS }, (_, index) => new SimulatedSatellite(index, seed, startTime));
