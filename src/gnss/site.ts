import type { Ephemeris } from './ephemeris';
import { EARTH_ROTATION_RAD_S, fromEnu, localFrame, lookAngles, toGeodetic } from './geodesy';
import type { Geodetic, LocalFrame, LookAngles } from './geodesy';
import { satelliteState, type SatelliteState } from './orbit';
import { SPEED_OF_LIGHT_M_S } from './signals';
import { solidTideEcef } from './solid-tide';
import { sunEcef } from './sun-moon';
import type { GpsTime } from './time';
import { Troposphere } from './troposphere';
import { add, distance, type Enu, type Vector3 } from './vector';

/** The orbit that a set of corrections refers to. */
export interface Orbit {
  readonly ephemeris: Ephemeris;
  /** From the broadcast position to a precise one, of the satellite's antenna. */
  readonly offsetEcef?: Vector3;
}

/** The a priori models that the network and its rovers have to agree on. The troposphere is always applied. */
export interface AppliedModels {
  readonly solidTide: boolean;
  readonly windUp: boolean;
  /** Wind-up is that of satellites that face along their orbits, without turning to the Sun. */
  readonly orbitNormal?: boolean;
  /** The displacement by ocean loading here and now, where that is applied. */
  readonly loadingM?: Enu;
}

export const NO_MODELS: AppliedModels = { solidTide: false, windUp: false };

/** A satellite as seen from a site. */
export interface Sight extends LookAngles {
  /** The unit vector towards the satellite. */
  readonly directionEcef: Vector3;
  /** Distance plus troposphere, less the satellite's broadcast clock. */
  readonly rangeM: number;
  readonly wetMapping: number;
}

/**
 * Where a satellite was when it sent a signal. The time tag and the pseudorange hold the same receiver clock error,
 * so it cancels, and each receiver's geometry belongs to its own tag.
 */
export function emission({ ephemeris, offsetEcef }: Orbit, time: GpsTime, pseudorangeM: number): SatelliteState {
  const clockTime = ephemeris.kind === 'kepler' ? ephemeris.clockTime : ephemeris.orbitTime;
  const clockS = ephemeris.clockBiasS + ephemeris.clockDriftSS * (time - clockTime);
  const state = satelliteState(ephemeris, time, -pseudorangeM / SPEED_OF_LIGHT_M_S - clockS);
  return offsetEcef ? { positionEcef: add(state.positionEcef, offsetEcef), clockS: state.clockS } : state;
}

/** An antenna reference point at one instant, with the models that all its satellites share. */
export class Site {
  readonly place: Geodetic;
  readonly frame: LocalFrame;
  readonly troposphere: Troposphere;
  /** Moved by the tides. */
  readonly positionEcef: Vector3;
  /** Set where phase wind-up is applied, which needs it. */
  readonly sunEcef?: Vector3;
  readonly orbitNormal: boolean;

  constructor(
    meanPositionEcef: Vector3,
    readonly time: GpsTime,
    { solidTide, windUp, orbitNormal = false, loadingM }: AppliedModels,
  ) {
    this.place = toGeodetic(meanPositionEcef);
    this.frame = localFrame(this.place);
    this.troposphere = new Troposphere(this.place, time);
    this.positionEcef = solidTide ? add(meanPositionEcef, solidTideEcef(meanPositionEcef, time)) : meanPositionEcef;
    if (loadingM) this.positionEcef = add(this.positionEcef, fromEnu(this.frame, loadingM));
    this.orbitNormal = orbitNormal;
    if (windUp) this.sunEcef = sunEcef(time);
  }

  sight({ positionEcef: sent, clockS }: SatelliteState): Sight {
    const here = this.positionEcef;
    // The Earth turns under the signal by less than 1e-5 rad, so the sine is the angle.
    const turnRad = (EARTH_ROTATION_RAD_S * distance(sent, here)) / SPEED_OF_LIGHT_M_S;
    const cosine = 1 - turnRad ** 2 / 2;
    const x = sent[0] * cosine + sent[1] * turnRad - here[0];
    const y = sent[1] * cosine - sent[0] * turnRad - here[1];
    const z = sent[2] - here[2];
    const distanceM = Math.sqrt(x * x + y * y + z * z);
    const directionEcef: Vector3 = [x / distanceM, y / distanceM, z / distanceM];
    const { azimuthRad, elevationRad } = lookAngles(this.frame, directionEcef);
    const aboveHorizonRad = Math.max(elevationRad, 0.02);
    const { troposphere } = this;
    const wetMapping = troposphere.wetMapping(aboveHorizonRad);
    const delayM =
      troposphere.zenithHydrostaticM * troposphere.hydrostaticMapping(aboveHorizonRad) +
      troposphere.zenithWetM * wetMapping;
    const rangeM = distanceM + delayM - SPEED_OF_LIGHT_M_S * clockS;
    return { azimuthRad, elevationRad, directionEcef, rangeM, wetMapping };
  }
}
