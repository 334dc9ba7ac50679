import type { Ephemeris } from '../../gnss/ephemeris';
import { isGeostationary } from '../../gnss/orbit';
import { systemOf, type System } from '../../gnss/signals';
import { toUnixMs, type GpsTime } from '../../gnss/time';
import { BitReader, BitWriter } from '../bits';
import { viewOf } from '../bytes';
import { EphemerisAssembler } from '../navigation/assembler';
import { BEIDOU_D1, BEIDOU_D2 } from '../navigation/beidou';
import { GLONASS_STRINGS } from '../navigation/glonass-strings';
import { INAV, inavWord } from '../navigation/inav';
import { LNAV } from '../navigation/lnav';
import { packed } from '../ubx/layout';
import { GLONASS_CHANNEL_OFFSET, satelliteOf } from './identifiers';

// prettier-ignore
const HEADER = packed({
  svid: 'Uint8', checksumPassed: 'Uint8', corrected: 'Uint8', source: 'Uint8', frequency: 'Uint8', channel: 'Uint8',
});

/** GPSRawCA, GALRawINAV, GLORawCA, BDSRaw and QZSRawL1CA, with their counts of 32-bit words. */
const BLOCKS: Readonly<Partial<Record<number, readonly [System, words: number]>>> = {
  4017: ['G', 10],
  4023: ['E', 8],
  4026: ['R', 3],
  4047: ['C', 10],
  4066: ['J', 10],
};
const GLONASS_FRAME_MS = 30_000;
const INAV_BITS = { even: 114, odd: 120 } as const;

export const isRawNavigation = (type: number): boolean => type in BLOCKS;

/** Gathers ephemerides from the blocks that hold the satellites' own bits. */
export class RawNavigationReader {
  readonly #lnav = new EphemerisAssembler(LNAV);
  readonly #inav = new EphemerisAssembler(INAV);
  readonly #d1 = new EphemerisAssembler(BEIDOU_D1);
  readonly #d2 = new EphemerisAssembler(BEIDOU_D2);
  readonly #glonass = new EphemerisAssembler(GLONASS_STRINGS);

  /** Is given the block's body after its time. Gives the new ephemeris that it completes, if any. */
  read(type: number, content: Uint8Array, time: GpsTime): Ephemeris | 'malformed' | undefined {
    const [system, words = 0] = BLOCKS[type] ?? [];
    if (content.length < HEADER.bytes + 4 * words) return 'malformed';
    const view = viewOf(content);
    const { svid, checksumPassed, frequency } = HEADER.read(view, 0);
    const satellite = satelliteOf(svid);
    if (!checksumPassed || !satellite || systemOf(satellite) !== system) return undefined;
    const all = new BitWriter();
    for (let word = 0; word < words; word++) all.unsigned(32, view.getUint32(HEADER.bytes + 4 * word, true));
    const [reader, data] = [new BitReader(all.toBytes()), new BitWriter()];

    switch (system) {
      case 'E': {
        const even = data.copy(reader, INAV_BITS.even).toBytes();
        const bits = inavWord(even, new BitWriter().copy(reader, INAV_BITS.odd).toBytes());
        return bits && this.#inav.add({ satellite, time, bits });
      }
      case 'R': {
        // A string is stamped at its end, and frames begin on UTC's half minutes.
        const frame = Math.floor((toUnixMs(time) - 1000) / GLONASS_FRAME_MS);
        const glonass = { channel: frequency - GLONASS_CHANNEL_OFFSET, frame };
        return this.#glonass.add({ satellite, time, bits: all.toBytes(), glonass });
      }
      case 'C':
        for (let word = 0; word < words; word++) {
          data.copy(reader, word === 0 ? 26 : 22);
          reader.skip(word === 0 ? 4 : 8);
        }
        return (isGeostationary(satellite) ? this.#d2 : this.#d1).add({ satellite, time, bits: data.toBytes() });
      default:
        for (let word = 0; word < words; word++) {
          data.copy(reader.skip(2), 24);
          reader.skip(6);
        }
        return this.#lnav.add({ satellite, time, bits: data.toBytes() });
    }
  }
}
