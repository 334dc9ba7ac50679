import { EARTH_ROTATION_RAD_S } from '../gnss/geodesy';
import { turnAxesAboutZ } from '../gnss/rotation';
import { SPEED_OF_LIGHT_M_S } from '../gnss/signals';
import type { GpsTime } from '../gnss/time';
import { distance, type Vector3 } from '../gnss/vector';
import type { SimulatedSatellite } from './constellation';

export interface SignalPath {
  /** Where the signal left, in the Earth-fixed frame of its arrival. */
  readonly satelliteEcef: Vector3;
  /** The distance, less the satellite's clock. */
  readonly rangeM: number;
}

const USUAL_TRAVEL_S = 0.075;

/** Solves the light-time equation for a signal that arrives at `time + offsetS`. Each pass gains five digits. */
export function signalPath(
  satellite: SimulatedSatellite,
  antennaEcef: Vector3,
  time: GpsTime,
  offsetS: number,
): SignalPath {
  const sent = (travelS: number): SignalPath & { travelS: number } => {
    const { positionEcef, clockS } = satellite.trueState(time, offsetS - travelS);
    const satelliteEcef = turnAxesAboutZ(positionEcef, EARTH_ROTATION_RAD_S * travelS);
    const distanceM = distance(satelliteEcef, antennaEcef);
    return { satelliteEcef, rangeM: distanceM - SPEED_OF_LIGHT_M_S * clockS, travelS: distanceM / SPEED_OF_LIGHT_M_S };
  };
  return sent(sent(USUAL_TRAVEL_S).travelS);
}
