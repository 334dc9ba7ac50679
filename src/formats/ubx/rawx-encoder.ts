import type { ObservationEpoch, SignalObservation } from '../../gnss/observations';
import type { SatelliteId } from '../../gnss/signals';
import { leapSeconds, secondOfWeek, weekOf, type GpsTime } from '../../gnss/time';
import { viewOf } from '../bytes';
import { UBX_TYPES, ubxFrameOf } from './frame';
import { identifiersOf } from './identifiers';
import {
  INVALID_PHASE_SD,
  MAX_LOCK_MS,
  phaseShiftCycles,
  RAWX_HEADER,
  RAWX_MEASUREMENT,
  TRACKING,
} from './rawx-layout';

const LEAP_SECONDS_KNOWN = 1;
/** 0.004 cycles, the best that the field can state. */
const PHASE_SD_INDEX = 1;

/** Writes one receiver's epochs as RXM-RAWX frames, turning losses of lock into lock times. */
export class RawxEncoder {
  readonly #lockedSince = new Map<string, GpsTime>();

  encode({ time, satellites }: ObservationEpoch): Uint8Array {
    const measurements = satellites.flatMap(({ satellite, signals }) =>
      signals.map((signal) => this.#measurement(satellite, signal, time)),
    );
    const payload = new Uint8Array(RAWX_HEADER.bytes + measurements.length * RAWX_MEASUREMENT.bytes);
    const view = viewOf(payload);
    RAWX_HEADER.write(view, 0, {
      secondOfWeek: secondOfWeek(time),
      week: weekOf(time),
      leapSeconds: leapSeconds(time),
      count: measurements.length,
      receiverStatus: LEAP_SECONDS_KNOWN,
      version: 1,
    });
    measurements.forEach((measurement, index) =>
      RAWX_MEASUREMENT.write(view, RAWX_HEADER.bytes + index * RAWX_MEASUREMENT.bytes, measurement),
    );
    return ubxFrameOf(UBX_TYPES.rawx, payload);
  }

  #measurement(
    satellite: SatelliteId,
    signal: SignalObservation,
    time: GpsTime,
  ): ReturnType<typeof RAWX_MEASUREMENT.read> {
    const { code, pseudorangeM, phaseCycles } = signal;
    const hasPhase = phaseCycles !== undefined;
    const lockedSince = (signal.lostLock ? undefined : this.#lockedSince.get(satellite + code)) ?? time;
    if (hasPhase) this.#lockedSince.set(satellite + code, lockedSince);
    return {
      ...identifiersOf(satellite, code),
      pseudorangeM: pseudorangeM ?? 0,
      phaseCycles: hasPhase ? phaseCycles - phaseShiftCycles(satellite) : 0,
      dopplerHz: signal.dopplerHz ?? 0,
      lockMs: Math.min(Math.round((time - lockedSince) * 1000), MAX_LOCK_MS),
      strengthDbHz: Math.round(signal.strengthDbHz ?? 0),
      phaseSdIndex: hasPhase ? PHASE_SD_INDEX : INVALID_PHASE_SD,
      tracking:
        (pseudorangeM === undefined ? 0 : TRACKING.codeValid) |
        (hasPhase ? TRACKING.phaseValid : 0) |
        (hasPhase && !signal.halfCycleUnresolved ? TRACKING.halfCycleValid : 0),
    };
  }
}
