import type { ObservationEpoch, SignalObservation } from '../../gnss/observations';
import {
  bandOf,
  frequencyHz,
  SPEED_OF_LIGHT_M_S,
  systemOf,
  type SatelliteId,
  type SignalCode,
} from '../../gnss/signals';
import type { GpsTime } from '../../gnss/time';
import { viewOf } from '../bytes';
import { LockWatch } from '../lock-watch';
import { packed } from '../ubx/layout';
import { GLONASS_CHANNEL_OFFSET, satelliteOf, SIGNALS } from './identifiers';

// MeasEpoch: for each satellite one full sub-block, and then its other signals as differences from that one.

// prettier-ignore
const HEADER = packed({
  count: 'Uint8', firstBytes: 'Uint8', otherBytes: 'Uint8', flags: 'Uint8', clockJumps: 'Uint8', reserved: 'Uint8',
});
// prettier-ignore
const FIRST = packed({
  channel: 'Uint8', type: 'Uint8', svid: 'Uint8', codeHigh: 'Uint8', codeLow: 'Uint32', doppler: 'Int32',
  carrierLow: 'Uint16', carrierHigh: 'Int8', strength: 'Uint8', lockS: 'Uint16', info: 'Uint8', others: 'Uint8',
});
// prettier-ignore
const OTHER = packed({
  type: 'Uint8', lockS: 'Uint8', strength: 'Uint8', offsetsHigh: 'Uint8', carrierHigh: 'Int8', info: 'Uint8',
  codeLow: 'Uint16', carrierLow: 'Uint16', dopplerLow: 'Uint16',
});
type First = ReturnType<typeof FIRST.read>;
type Other = ReturnType<typeof OTHER.read>;

const FLAGS = { e6b: 0x40, scrambled: 0x80 } as const;
const HALF_CYCLE = 4;
const EXTENDED_SIGNAL = 31;
const NO_STRENGTH = 255;
/** Where the shorter of the two lock fields stops, so that a signal may change from one to the other. */
const LONGEST_LOCK_S = 254;

const signalNumber = ({ type, info }: First | Other): number =>
  (type & 31) === EXTENDED_SIGNAL ? 32 + (info >> 3) : type & 31;
const isMainAntenna = ({ type }: First | Other): boolean => type >> 5 === 0;

/** A number in two parts, or NaN for the most negative one, which says that there is none. */
const joined = (high: number, highBits: number, low: number): number =>
  high === -(2 ** (highBits - 1)) && low === 0 ? NaN : high * 65_536 + low;

/** Turns one receiver's MeasEpoch blocks into epochs of its main antenna. */
export class MeasurementReader {
  readonly #locks = new LockWatch();

  /** Is given the block's body after its time. */
  read(content: Uint8Array, time: GpsTime): ObservationEpoch | 'malformed' | 'scrambled' {
    if (content.length < HEADER.bytes) return 'malformed';
    const view = viewOf(content);
    const { count, firstBytes, otherBytes, flags } = HEADER.read(view, 0);
    if (flags & FLAGS.scrambled) return 'scrambled';
    const groups: [First, Other[]][] = [];
    for (let at = HEADER.bytes; groups.length < count;) {
      if (firstBytes < FIRST.bytes || at + firstBytes > content.length) return 'malformed';
      const first = FIRST.read(view, at);
      const start = at + firstBytes;
      at = start + first.others * otherBytes;
      if (at > content.length || (first.others > 0 && otherBytes < OTHER.bytes)) return 'malformed';
      groups.push([first, Array.from({ length: first.others }, (_, k) => OTHER.read(view, start + k * otherBytes))]);
    }
    const satellites = new Map<SatelliteId, SignalObservation[]>();
    for (const [first, others] of groups) {
      const satellite = satelliteOf(first.svid);
      if (!satellite) continue;
      const signals = satellites.get(satellite) ?? [];
      for (const signal of this.#signals(satellite, first, others, { time, flags })) {
        if (!signals.some(({ code }) => code === signal.code)) signals.push(signal);
      }
      if (signals.length > 0) satellites.set(satellite, signals);
    }
    return { time, satellites: Array.from(satellites, ([satellite, signals]) => ({ satellite, signals })) };
  }

  #signals(
    satellite: SatelliteId,
    first: First,
    others: readonly Other[],
    { time, flags }: { time: GpsTime; flags: number },
  ): SignalObservation[] {
    const system = systemOf(satellite);
    const channel = /^R[12]/.test(SIGNALS[signalNumber(first)] ?? '')
      ? (first.info >> 3) - GLONASS_CHANNEL_OFFSET
      : undefined;
    const codeOf = (part: First | Other): SignalCode | undefined => {
      const name = SIGNALS[signalNumber(part)];
      if (name === 'E6C' && flags & FLAGS.e6b) return '6B';
      return name?.[0] === system ? (name.slice(1) as SignalCode) : undefined;
    };
    const hertzOf = (code?: SignalCode): number => (code && frequencyHz(system, bandOf(code), channel)) ?? NaN;
    const firstRangeM = ((first.codeHigh & 15) * 2 ** 32 + first.codeLow) / 1000 || NaN;
    const firstDopplerHz = first.doppler === -(2 ** 31) ? NaN : first.doppler / 1e4;

    return [first, ...others].flatMap((part) => {
      const code = codeOf(part);
      if (!code || !isMainAntenna(part)) return [];
      let [pseudorangeM, dopplerHz] = [firstRangeM, firstDopplerHz];
      if ('offsetsHigh' in part) {
        pseudorangeM += joined((part.offsetsHigh << 29) >> 29, 3, part.codeLow) / 1000;
        dopplerHz *= hertzOf(code) / hertzOf(codeOf(first));
        dopplerHz += joined((part.offsetsHigh << 24) >> 27, 5, part.dopplerLow) / 1e4;
      }
      const phaseCycles =
        (pseudorangeM * hertzOf(code)) / SPEED_OF_LIGHT_M_S + joined(part.carrierHigh, 8, part.carrierLow) / 1000;
      const phased = !Number.isNaN(phaseCycles) && part.lockS !== ('offsetsHigh' in part ? 0xff : 0xffff);
      // The semi-codeless P(Y) signals are weaker, and have a scale of their own.
      const strengthDbHz = part.strength / 4 + (code[1] === 'W' ? 0 : 10);
      return {
        code,
        ...(!Number.isNaN(pseudorangeM) && { pseudorangeM }),
        ...(phased && { phaseCycles }),
        ...(!Number.isNaN(dopplerHz) && { dopplerHz }),
        ...(part.strength !== NO_STRENGTH && { strengthDbHz }),
        lostLock: phased && this.#locks.hasSlipped(satellite + code, time, Math.min(part.lockS, LONGEST_LOCK_S)),
        halfCycleUnresolved: phased && (part.info & HALF_CYCLE) !== 0,
      };
    });
  }
}
