import type { GpsTime } from '../../gnss/time';
import type { Decoder, GnssMessage } from '../decoder';
import type { FrameCounts } from '../framer';
import { InputError } from '../input-error';
import { UBX_TYPES, UbxFramer, type UbxFrame } from './frame';
import { RawxReader } from './rawx';
import { isWellFormedSfrbx, SfrbxReader } from './sfrbx';

/** About a minute of navigation data from every system. */
const MAX_WAITING_SUBFRAMES = 2000;
/** More frames than a receiver sends between two epochs. */
const FRAMES_BEFORE_ASKING_FOR_RAWX = 300;
/** Above this share of damaged frames, the cause is the link and not an accident. */
const FAILING_LINK_SHARE = 0.05;

/** Reads u-blox observations (RXM-RAWX) and ephemerides (RXM-SFRBX), passing over all other traffic. */
export class UbxDecoder implements Decoder<GnssMessage>, FrameCounts {
  readonly #framer = new UbxFramer();
  readonly #rawx = new RawxReader();
  readonly #sfrbx = new SfrbxReader();
  readonly #typesSeen = new Set<number>();
  /** Navigation data cannot be dated until an epoch has given the time. */
  #waitingSubframes: Uint8Array[] = [];
  #time?: GpsTime;
  #framesRead = 0;
  #malformedFrames = 0;
  #damageReported = 0;

  constructor(private readonly sourceName: string) {}

  get goodFrames(): number {
    return this.#framer.goodFrames - this.#malformedFrames;
  }

  /** Includes those whose checksum is good and whose content is impossible. */
  get damagedFrames(): number {
    return this.#framer.damagedFrames + this.#malformedFrames;
  }

  get skippedBytes(): number {
    return this.#framer.skippedBytes;
  }

  push(bytes: Uint8Array): GnssMessage[] {
    return this.#framer.push(bytes).flatMap((frame) => this.#read(frame));
  }

  /** Throws if the input held no epoch at all. */
  end(): GnssMessage[] {
    const messages = this.#framer.end().flatMap((frame) => this.#read(frame));
    if (this.#time === undefined) throw new InputError(this.#whyNoEpochs());
    if (this.damagedFrames > this.#damageReported) messages.push(this.#damageWarning(this.damagedFrames, 'by its end'));
    return messages;
  }

  #read(frame: UbxFrame): GnssMessage[] {
    this.#framesRead++;
    this.#typesSeen.add(frame.type);
    let messages: GnssMessage[] | 'malformed' = [];
    if (frame.type === UBX_TYPES.rawx) messages = this.#readRawx(frame.payload);
    else if (frame.type === UBX_TYPES.sfrbx) messages = this.#readSfrbx(frame.payload);
    if (messages === 'malformed') {
      this.#malformedFrames++;
      messages = [];
    }

    // The first damage is reported, and then each tenfold, so that a bad link does not flood the log.
    const damaged = frame.damagedBefore + this.#malformedFrames;
    if (damaged > 0 && damaged >= 10 * this.#damageReported) {
      messages.push(this.#damageWarning(damaged, `by byte ${frame.streamOffset}`));
    }
    if (this.#framesRead === FRAMES_BEFORE_ASKING_FOR_RAWX && !this.#typesSeen.has(UBX_TYPES.rawx)) {
      const text = `${this.sourceName} has no raw measurements in its first ${this.#framesRead} UBX frames: ${this.#rawxAdvice()}`;
      messages.push({ kind: 'warning', text });
    }
    return messages;
  }

  #readRawx(payload: Uint8Array): GnssMessage[] | 'malformed' {
    const epoch = this.#rawx.read(payload);
    if (epoch === 'malformed') return epoch;
    if (epoch === 'untimed') return [];
    this.#time = epoch.time;
    const ephemerides = this.#waitingSubframes.flatMap((subframe) => this.#ephemerisIn(subframe, epoch.time));
    this.#waitingSubframes = [];
    return [...ephemerides, { kind: 'epoch', epoch }];
  }

  #readSfrbx(payload: Uint8Array): GnssMessage[] | 'malformed' {
    if (!isWellFormedSfrbx(payload)) return 'malformed';
    if (this.#time !== undefined) return this.#ephemerisIn(payload, this.#time);
    if (this.#waitingSubframes.push(payload) > MAX_WAITING_SUBFRAMES) this.#waitingSubframes.shift();
    return [];
  }

  #ephemerisIn(payload: Uint8Array, time: GpsTime): GnssMessage[] {
    const ephemeris = this.#sfrbx.read(payload, time);
    return ephemeris ? [{ kind: 'ephemeris', ephemeris }] : [];
  }

  #damageWarning(damaged: number, place: string): GnssMessage {
    this.#damageReported = damaged;
    const total = damaged + this.#framesRead - this.#malformedFrames;
    const count = `${damaged} of ${total} UBX frames ${damaged === 1 ? 'was' : 'were'} damaged or cut short`;
    const advice =
      damaged >= 10 && damaged > FAILING_LINK_SHARE * total
        ? ' The link may be too slow for what the receiver sends: raise its baud rate or turn off other messages.'
        : '';
    return { kind: 'warning', text: `${this.sourceName}: ${place}, ${count} and had to be left out.${advice}` };
  }

  #rawxAdvice(): string {
    return this.#typesSeen.has(UBX_TYPES.raw)
      ? 'it has the older RXM-RAW messages, and only RXM-RAWX (u-blox 8 and later) can be read.'
      : 'turn on the RXM-RAWX and RXM-SFRBX messages in the receiver.';
  }

  #whyNoEpochs(): string {
    const { sourceName, damagedFrames } = this;
    if (this.#framesRead === 0)
      return `${sourceName} has no whole UBX frame: it is cut short, damaged or not a u-blox log.`;
    if (!this.#typesSeen.has(UBX_TYPES.rawx)) {
      const damage = damagedFrames > 0 ? ` in its ${this.goodFrames} whole UBX frames (${damagedFrames} damaged)` : '';
      return `${sourceName} has no raw measurements${damage}: ${this.#rawxAdvice()}`;
    }
    return this.#malformedFrames > 0
      ? `${sourceName} has no usable measurements: ${this.#malformedFrames} of its UBX frames state an impossible count or time.`
      : `${sourceName} has no usable measurements: the receiver had not yet found the time from the satellites.`;
  }
}
