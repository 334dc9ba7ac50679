import type { Ephemeris } from '../../gnss/ephemeris';
import type { ObservationEpoch, SatelliteObservation } from '../../gnss/observations';
import { satelliteId, type SatelliteId } from '../../gnss/signals';
import { fromWeek, SECONDS_PER_WEEK, type GpsTime } from '../../gnss/time';
import { BitWriter } from '../bits';
import { viewOf } from '../bytes';
import { EphemerisAssembler } from '../navigation/assembler';
import { LNAV } from '../navigation/lnav';
import { Layout } from './layout';
import { isMeasured } from './measured';

// RXM-RAW and RXM-SFRB, of the receivers from ANTARIS 4 to u-blox 7: GPS and SBAS on L1.

const HEADER = new Layout(8, { msOfWeek: [0, 'Int32'], week: [4, 'Uint16'], count: [6, 'Uint8'] });
const MEASUREMENT = new Layout(24, {
  phaseCycles: [0, 'Float64'],
  pseudorangeM: [8, 'Float64'],
  dopplerHz: [16, 'Float32'],
  svId: [20, 'Uint8'],
  quality: [21, 'Int8'],
  strengthDbHz: [22, 'Int8'],
  lossOfLock: [23, 'Uint8'],
});
/** The least quality indicator at which each holds. */
const QUALITY = { codeValid: 4, phaseValid: 5, lockKept: 6 } as const;
/** RINEX's bits. */
const LOSS_OF_LOCK = { slip: 1, halfCycle: 2 } as const;

const SFRB = { bytes: 42, svIdAt: 1, wordsAt: 2 } as const;

function satelliteOf(svId: number): SatelliteId | undefined {
  if (svId >= 120 && svId <= 158) return satelliteId('S', svId - 100);
  if (svId >= 193 && svId <= 202) return satelliteId('J', svId - 192);
  return svId >= 1 && svId <= 32 ? satelliteId('G', svId) : undefined;
}

/** Turns one receiver's RXM-RAW payloads into epochs. */
export class RawReader {
  #hadPhase = new Set<SatelliteId>();

  /** `untimed` until the receiver knows the week; `malformed` if the payload contradicts itself. */
  read(payload: Uint8Array): ObservationEpoch | 'untimed' | 'malformed' {
    if (payload.length < HEADER.bytes) return 'malformed';
    const view = viewOf(payload);
    const { msOfWeek, week, count } = HEADER.read(view, 0);
    if (payload.length !== HEADER.bytes + count * MEASUREMENT.bytes) return 'malformed';
    if (week === 0) return 'untimed';
    if (msOfWeek < -1000 || msOfWeek > (SECONDS_PER_WEEK + 1) * 1000) return 'malformed';

    const satellites = new Map<SatelliteId, SatelliteObservation>();
    const hasPhase = new Set<SatelliteId>();
    for (let start = HEADER.bytes; start < payload.length; start += MEASUREMENT.bytes) {
      const measurement = MEASUREMENT.read(view, start);
      const { phaseCycles, pseudorangeM, dopplerHz, quality, strengthDbHz, lossOfLock } = measurement;
      const satellite = satelliteOf(measurement.svId);
      if (!satellite || quality < QUALITY.codeValid || satellites.has(satellite)) continue;
      const phased = quality >= QUALITY.phaseValid && isMeasured('phaseCycles', phaseCycles);
      // There is no lock time, so a phase that was away may have slipped.
      const slipped =
        (lossOfLock & LOSS_OF_LOCK.slip) !== 0 || quality < QUALITY.lockKept || !this.#hadPhase.has(satellite);
      if (phased) hasPhase.add(satellite);
      const signal = {
        code: '1C' as const,
        ...(isMeasured('pseudorangeM', pseudorangeM) && { pseudorangeM }),
        ...(phased && { phaseCycles }),
        ...(isMeasured('dopplerHz', dopplerHz) && { dopplerHz }),
        ...(strengthDbHz > 0 && { strengthDbHz }),
        lostLock: phased && slipped,
        halfCycleUnresolved: phased && (lossOfLock & LOSS_OF_LOCK.halfCycle) !== 0,
      };
      satellites.set(satellite, { satellite, signals: [signal] });
    }
    this.#hadPhase = hasPhase;
    return { time: fromWeek(week, msOfWeek / 1000), satellites: [...satellites.values()] };
  }
}

export const isWellFormedSfrb = (payload: Uint8Array): boolean => payload.length === SFRB.bytes;

/** Gathers ephemerides from RXM-SFRB payloads, whose ten words each hold 24 data bits and no parity. */
export class SfrbReader {
  readonly #lnav = new EphemerisAssembler(LNAV);

  read(payload: Uint8Array, time: GpsTime): Ephemeris | undefined {
    const satellite = satelliteOf(payload[SFRB.svIdAt]);
    if (!satellite || satellite.startsWith('S')) return undefined;
    const [view, writer] = [viewOf(payload), new BitWriter()];
    for (let at = SFRB.wordsAt; at < SFRB.bytes; at += 4) writer.unsigned(24, view.getUint32(at, true) & 0xffffff);
    return this.#lnav.add({ satellite, time, bits: writer.toBytes() });
  }
}
