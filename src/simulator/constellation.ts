import type { KeplerEphemeris } from '../gnss/ephemeris';
import { RAD_PER_DEG } from '../gnss/geodesy';
import { groupDelayS, satelliteState, type SatelliteState } from '../gnss/orbit';
import { satelliteId, SPEED_OF_LIGHT_M_S, type Band, type SatelliteId } from '../gnss/signals';
import { addSeconds, gpsTime, secondOfWeek, type GpsTime } from '../gnss/time';
import { Random } from './random';
import { SYSTEM_PLANS, type Shell, type SimulatedSystem, type SystemPlan } from './systems';

const BROADCAST_ERROR = { alongTrackM: 1, crossTrackM: 0.4, radialM: 0.15, clockM: 0.4 } as const;

const wrapped = (angleRad: number): number => angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI));

/** The same orbit and clock, stated for another reference time (from IS-GPS-200, table 20-IV). */
function restated(ephemeris: KeplerEphemeris, plan: SystemPlan, time: GpsTime): KeplerEphemeris {
  const elapsedS = time - ephemeris.orbitTime;
  const meanMotionRadS =
    Math.sqrt(plan.gravityM3S2) / ephemeris.sqrtSemiMajorAxis ** 3 + ephemeris.meanMotionDifferenceRadS;
  const ownSecond = (instant: GpsTime): number => secondOfWeek(addSeconds(instant, -plan.behindGpsS));
  const wholeWeeksS = elapsedS - (ownSecond(time) - ownSecond(ephemeris.orbitTime));
  return {
    ...ephemeris,
    orbitTime: time,
    clockTime: time,
    clockBiasS: ephemeris.clockBiasS + ephemeris.clockDriftSS * elapsedS,
    meanAnomalyRad: wrapped(ephemeris.meanAnomalyRad + meanMotionRadS * elapsedS),
    ascendingNodeRad: wrapped(
      ephemeris.ascendingNodeRad + ephemeris.ascendingNodeRateRadS * elapsedS - plan.rotationRadS * wholeWeeksS,
    ),
  };
}

/** A made-up orbit. It depends on no seed, so the sky at a given time is always the same. */
function nominalOrbit(satellite: SatelliteId, plan: SystemPlan, shell: Shell, index: number): KeplerEphemeris {
  // GPS's streams are named by index, and renaming them would change the demo's sky.
  const random = new Random(0, plan === SYSTEM_PLANS.G ? `orbit ${index}` : `orbit ${satellite}`);
  const [plane, slot] = [index % shell.planes, Math.floor(index / shell.planes)];
  const perigeeRad = random.angleRad();
  const nodeRad = (2 * Math.PI * plane) / shell.planes;
  const course =
    'radiusM' in shell
      ? {
          radiusM: shell.radiusM,
          fromNodeRad: (2 * Math.PI * (slot + plane / shell.planes)) / shell.slots,
          ascendingNodeRateRadS: -8e-9,
          meanMotionDifferenceRadS: 4.5e-9,
        }
      : {
          radiusM: Math.cbrt(plan.gravityM3S2 / plan.rotationRadS ** 2),
          fromNodeRad: shell.longitudeDeg * RAD_PER_DEG - nodeRad,
          ascendingNodeRateRadS: 0,
          meanMotionDifferenceRadS: 0,
        };
  const fromNodeRad = course.fromNodeRad + random.normal(0.1);
  return {
    kind: 'kepler',
    satellite,
    message: plan.message,
    issue: 0,
    clockIssue: 0,
    orbitTime: gpsTime(plan.behindGpsS),
    clockTime: gpsTime(plan.behindGpsS),
    health: 0,
    accuracyM: 2,
    clockBiasS: 0,
    clockDriftSS: 0,
    clockDriftRateSS2: 0,
    groupDelaysS: [random.between(-15e-9, 5e-9), 0],
    sqrtSemiMajorAxis: Math.sqrt(course.radiusM),
    eccentricity: random.between(0.002, 0.015),
    inclinationRad: random.between(shell.inclinationDeg - 1, shell.inclinationDeg + 1) * RAD_PER_DEG,
    inclinationRateRadS: 0,
    ascendingNodeRad: nodeRad,
    ascendingNodeRateRadS: course.ascendingNodeRateRadS,
    perigeeRad,
    meanAnomalyRad: fromNodeRad - perigeeRad,
    meanMotionDifferenceRadS: course.meanMotionDifferenceRadS,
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
    orbit: KeplerEphemeris,
    readonly plan: SystemPlan,
    private readonly seed: number,
  ) {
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
    const { renewalS, referenceAfterS, behindGpsS, issues } = this.plan;
    const renewal = Math.floor((time - behindGpsS) / renewalS) + 1;
    const orbitTime = gpsTime((renewal - 1) * renewalS + referenceAfterS + behindGpsS);
    if (this.#broadcast?.orbitTime === orbitTime) return this.#broadcast;
    const exact = restated(this.#truth, this.plan, orbitTime);
    const radiusM = exact.sqrtSemiMajorAxis ** 2;
    const random = new Random(this.seed, `${this.id} ephemeris ${renewal}`);
    return (this.#broadcast = {
      ...exact,
      issue: renewal % issues,
      clockIssue: renewal % issues,
      meanAnomalyRad: exact.meanAnomalyRad + random.normal(BROADCAST_ERROR.alongTrackM) / radiusM,
      inclinationRad: exact.inclinationRad + random.normal(BROADCAST_ERROR.crossTrackM) / radiusM,
      crcM: exact.crcM + random.normal(BROADCAST_ERROR.radialM),
      clockBiasS: exact.clockBiasS + random.normal(BROADCAST_ERROR.clockM) / SPEED_OF_LIGHT_M_S,
    });
  }
}

export function constellation(
  seed: number,
  startTime: GpsTime,
  systems: readonly SimulatedSystem[] = ['G'],
): SimulatedSatellite[] {
  return systems.flatMap((system) => {
    const plan = SYSTEM_PLANS[system];
    let number = plan.firstNumber;
    return plan.shells.flatMap((shell) =>
      Array.from({ length: shell.planes * shell.slots }, (_, index) => {
        const orbit = nominalOrbit(satelliteId(system, number++), plan, shell, index);
        return new SimulatedSatellite(restated(orbit, plan, startTime), plan, seed);
      }),
    );
  });
}
