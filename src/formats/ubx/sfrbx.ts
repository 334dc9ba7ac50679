import type { Ephemeris, KeplerEphemeris } from '../../gnss/ephemeris';
import { isGeostationary } from '../../gnss/orbit';
import { systemOf } from '../../gnss/signals';
import type { GpsTime } from '../../gnss/time';
import { BitReader, BitWriter } from '../bits';
import { viewOf } from '../bytes';
import { EphemerisAssembler } from '../navigation/assembler';
import { BEIDOU_D1, BEIDOU_D2 } from '../navigation/beidou';
import { GLONASS_STRINGS } from '../navigation/glonass-strings';
import { INAV, inavWord } from '../navigation/inav';
import { encodeLnav, LNAV } from '../navigation/lnav';
import { UBX_TYPES, ubxFrameOf } from './frame';
import { identifiersOf, identify } from './identifiers';
import { Layout } from './layout';

const HEADER = new Layout(8, {
  gnssId: [0, 'Uint8'],
  svId: [1, 'Uint8'],
  sigId: [2, 'Uint8'],
  channelPlusSeven: [3, 'Uint8'],
  wordCount: [4, 'Uint8'],
  version: [6, 'Uint8'],
});
const WORD_BYTES = 4;
/** Of GPS and BeiDou. Each 30-bit word lies at the bottom of 32, with its data upright and its parity bits last. */
const SUBFRAME_WORDS = 10;
const LNAV_DATA_BITS = 24;

function dataOfSubframe(words: readonly number[], firstDataBits: number, laterDataBits: number): Uint8Array {
  const writer = new BitWriter();
  words.forEach((word, index) => {
    const bits = index === 0 ? firstDataBits : laterDataBits;
    writer.unsigned(bits, (word & 0x3fffffff) >> (30 - bits));
  });
  return writer.toBytes();
}

const allBitsOf = (words: readonly number[]): Uint8Array =>
  words.reduce((writer, word) => writer.unsigned(32, word), new BitWriter()).toBytes();

export const isWellFormedSfrbx = (payload: Uint8Array): boolean =>
  payload.length >= HEADER.bytes &&
  payload.length === HEADER.bytes + HEADER.read(viewOf(payload), 0).wordCount * WORD_BYTES;

/** Gathers ephemerides from one receiver's RXM-SFRBX payloads. */
export class SfrbxReader {
  readonly #lnav = new EphemerisAssembler(LNAV);
  readonly #inav = new EphemerisAssembler(INAV);
  readonly #d1 = new EphemerisAssembler(BEIDOU_D1);
  readonly #d2 = new EphemerisAssembler(BEIDOU_D2);
  readonly #glonass = new EphemerisAssembler(GLONASS_STRINGS);

  /** The new ephemeris that this well-formed payload completes, if any. */
  read(payload: Uint8Array, time: GpsTime): Ephemeris | undefined {
    const view = viewOf(payload);
    const header = HEADER.read(view, 0);
    const identity = identify(header);
    if (!identity) return undefined;
    const { satellite, code } = identity;
    const words = Array.from({ length: header.wordCount }, (_, index) =>
      view.getUint32(HEADER.bytes + index * WORD_BYTES, true),
    );

    switch (systemOf(satellite)) {
      case 'G':
      case 'J':
        if (code !== '1C' || words.length !== SUBFRAME_WORDS) return undefined;
        return this.#lnav.add({ satellite, time, bits: dataOfSubframe(words, LNAV_DATA_BITS, LNAV_DATA_BITS) });
      case 'C': {
        if (!code.endsWith('I') || words.length !== SUBFRAME_WORDS) return undefined;
        const assembler = isGeostationary(satellite) ? this.#d2 : this.#d1;
        return assembler.add({ satellite, time, bits: dataOfSubframe(words, 26, 22) });
      }
      case 'E': {
        // Four words for each half of the page. Some firmware adds a ninth.
        if (!/^[17]/.test(code) || words.length < 8) return undefined;
        const bits = inavWord(allBitsOf(words.slice(0, 4)), allBitsOf(words.slice(4, 8)));
        return bits && this.#inav.add({ satellite, time, bits });
      }
      case 'R': {
        // Three words for the string, and one for the numbers of its superframe and frame.
        if (words.length !== 4) return undefined;
        const glonass = { channel: header.channelPlusSeven - 7, frame: words[3] };
        return this.#glonass.add({ satellite, time, bits: allBitsOf(words.slice(0, 3)), glonass });
      }
      default:
        return undefined;
    }
  }
}

/** The three RXM-SFRBX frames of a GPS or QZSS ephemeris. The parity bits, which only a receiver checks, are zero. */
export function encodeSfrbx(ephemeris: KeplerEphemeris, time: GpsTime): Uint8Array[] {
  return encodeLnav(ephemeris, time).map((subframe) => {
    const payload = new Uint8Array(HEADER.bytes + SUBFRAME_WORDS * WORD_BYTES);
    const view = viewOf(payload);
    const identifiers = identifiersOf(ephemeris.satellite, '1C');
    HEADER.write(view, 0, { ...identifiers, channelPlusSeven: 0, wordCount: SUBFRAME_WORDS, version: 2 });
    const reader = new BitReader(subframe);
    for (let start = HEADER.bytes; start < payload.length; start += WORD_BYTES) {
      view.setUint32(start, reader.unsigned(LNAV_DATA_BITS) << (30 - LNAV_DATA_BITS), true);
    }
    return ubxFrameOf(UBX_TYPES.sfrbx, payload);
  });
}
