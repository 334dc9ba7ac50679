import { LIMITS, ORBIT_STEP_M, toStep } from '../formats/corrections/fields';
import { decodeEphemeris, encodeEphemeris } from '../formats/rtcm/ephemeris';
import type { AntennaCalibration } from '../gnss/antenna';
import type { Ephemeris } from '../gnss/ephemeris';
import { EphemerisStore } from '../gnss/ephemeris-store';
import { satelliteState } from '../gnss/orbit';
import type { PreciseOrbits } from '../gnss/precise-orbit';
import { satelliteAntennaOffsetEcef } from '../gnss/satellite-antenna';
import { numberOf, type SatelliteId } from '../gnss/signals';
import type { Orbit } from '../gnss/site';
import { sunEcef } from '../gnss/sun-moon';
import type { GpsTime } from '../gnss/time';
import { add, norm, subtract, type Vector3 } from '../gnss/vector';

export interface PreciseProducts {
  readonly orbits: PreciseOrbits;
  /** Precise orbits are of the centre of mass, and of no use without the satellites' antenna offsets. */
  readonly antennas: readonly AntennaCalibration[];
}

/**
 * The orbit of each satellite, exactly as rovers will have it. The offset to a precise orbit is renewed with the
 * biases: it drifts by millimetres a second, and the clock, being fitted to the orbit in use, takes that up.
 */
export class NetworkOrbits {
  /** Satellites that the precise products left on their broadcast orbit, and why. */
  readonly fallbacks = new Map<SatelliteId, 'no-orbit' | 'no-antenna'>();
  private readonly store = new EphemerisStore();
  private readonly inUse = new Map<SatelliteId, { source: Ephemeris; orbit?: Orbit; time: GpsTime }>();

  constructor(private readonly precise?: PreciseProducts) {}

  add(ephemeris: Ephemeris): void {
    this.store.add(ephemeris);
  }

  forgetBefore(time: GpsTime): void {
    this.store.forgetBefore(time);
  }

  /** The same object for as long as the orbit is the same. */
  orbitOf(satellite: SatelliteId, time: GpsTime, renewOffset: boolean): Orbit | undefined {
    const known = this.inUse.get(satellite);
    if (known?.time === time) return known.orbit;
    const source = numberOf(satellite) <= LIMITS.satelliteNumber ? this.store.best(satellite, time) : undefined;
    if (!source) return undefined;
    let orbit = known?.orbit;
    if (source !== known?.source || (renewOffset && this.precise)) {
      const ephemeris = source === known?.source ? orbit?.ephemeris : asSent(source, time);
      orbit = ephemeris && { ephemeris, offsetEcef: this.preciseOffset(ephemeris, time) };
    }
    this.inUse.set(satellite, { source, orbit, time });
    return orbit;
  }

  private preciseOffset(ephemeris: Ephemeris, time: GpsTime): Vector3 | undefined {
    if (!this.precise) return undefined;
    const { satellite } = ephemeris;
    const centre = this.precise.orbits.positionEcef(satellite, time);
    const antenna = centre && satelliteAntennaOffsetEcef(this.precise.antennas, satellite, time, centre, sunEcef(time));
    const offset = antenna && subtract(add(centre, antenna), satelliteState(ephemeris, time).positionEcef);
    if (offset && norm(offset) < LIMITS.orbitOffsetM) {
      return [toStep(offset[0], ORBIT_STEP_M), toStep(offset[1], ORBIT_STEP_M), toStep(offset[2], ORBIT_STEP_M)];
    }
    this.fallbacks.set(satellite, centre && !antenna ? 'no-antenna' : 'no-orbit');
    return undefined;
  }
}

/** Undefined for a record with values that no satellite could have broadcast. */
function asSent(ephemeris: Ephemeris, time: GpsTime): Ephemeris | undefined {
  try {
    const payload = encodeEphemeris(ephemeris);
    return decodeEphemeris({ type: (payload[0] << 4) | (payload[1] >> 4), payload }, time);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
