import type { ObservationEpoch } from '../../gnss/observations';
import type { GpsTime } from '../../gnss/time';
import { DamageReport } from '../damage-report';
import type { Decoder, GnssMessage } from '../decoder';
import type { FrameCounts } from '../framer';
import { InputError } from '../input-error';
import { StrayEpochs } from '../stray-epochs';
import { UBX_TYPES, UbxFramer, type UbxFrame } from './frame';
import { isWellFormedSfrb, RawReader, SfrbReader } from './raw';
import { RawxReader } from './rawx';
import { isWellFormedSfrbx, SfrbxReader } from './sfrbx';

/** About a minute of navigation data from every system. */
const MAX_WAITING_SUBFRAMES = 2000;
/** More frames than a receiver sends between two epochs. */
const FRAMES_BEFORE_ASKING_FOR_RAWX = 300;
export const UBX_REMEDY = 'turn on the RXM-RAWX and RXM-SFRBX messages (before u-blox 8, RXM-RAW and RXM-SFRB)';

export const isUbxMeasurement = (type: number): boolean => type === UBX_TYPES.rawx || type === UBX_TYPES.raw;

/** Reads u-blox observations (RXM-RAWX, RXM-RAW) and ephemerides (RXM-SFRBX, RXM-SFRB), and passes over the rest. */
export class UbxDecoder implements Decoder<GnssMessage>, FrameCounts {
  readonly #framer = new UbxFramer();
  readonly #rawx = new RawxReader();
  readonly #sfrbx = new SfrbxReader();
  readonly #raw = new RawReader();
  readonly #sfrb = new SfrbReader();
  readonly #damage: DamageReport;
  readonly #strays: StrayEpochs;
  #hasMeasurements = false;
  /** Navigation data cannot be dated until an epoch has given the time. */
  readonly #waitingSubframes: UbxFrame[] = [];
  #time?: GpsTime;
  #framesRead = 0;
  #malformedFrames = 0;

  constructor(private readonly sourceName: string) {
    this.#damage = new DamageReport(sourceName, 'UBX frames');
    this.#strays = new StrayEpochs(sourceName);
  }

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
    return messages.concat(this.#strays.release(), this.#damage.atEnd(this.damagedFrames, this.goodFrames));
  }

  #read(frame: UbxFrame): GnssMessage[] {
    const { type, payload } = frame;
    this.#framesRead++;
    this.#hasMeasurements ||= isUbxMeasurement(type);
    let messages: GnssMessage[] | 'malformed' = [];
    if (type === UBX_TYPES.rawx) messages = this.#withEpoch(this.#rawx.read(payload));
    else if (type === UBX_TYPES.raw) messages = this.#withEpoch(this.#raw.read(payload));
    else if (type === UBX_TYPES.sfrbx) messages = isWellFormedSfrbx(payload) ? this.#withSubframe(frame) : 'malformed';
    else if (type === UBX_TYPES.sfrb) messages = isWellFormedSfrb(payload) ? this.#withSubframe(frame) : 'malformed';
    if (messages === 'malformed') {
      this.#malformedFrames++;
      messages = [];
    }

    const [damaged, good] = [frame.damagedBefore + this.#malformedFrames, this.#framesRead - this.#malformedFrames];
    messages.push(...this.#damage.atFrame(damaged, good, frame.streamOffset));
    if (this.#framesRead === FRAMES_BEFORE_ASKING_FOR_RAWX && !this.#hasMeasurements) {
      const text = `${this.sourceName} has no raw measurements in its first ${this.#framesRead} UBX frames: ${UBX_REMEDY}.`;
      messages.push({ kind: 'warning', text });
    }
    return messages;
  }

  #withEpoch(epoch: ObservationEpoch | 'untimed' | 'malformed'): GnssMessage[] | 'malformed' {
    if (epoch === 'malformed') return epoch;
    if (epoch === 'untimed') return [];
    this.#time = epoch.time;
    const ephemerides = this.#waitingSubframes.splice(0).flatMap((subframe) => this.#withSubframe(subframe));
    return [...ephemerides, ...this.#strays.judge(epoch)];
  }

  #withSubframe(frame: UbxFrame): GnssMessage[] {
    if (this.#time === undefined) {
      if (this.#waitingSubframes.push(frame) > MAX_WAITING_SUBFRAMES) this.#waitingSubframes.shift();
      return [];
    }
    const ephemeris = (frame.type === UBX_TYPES.sfrb ? this.#sfrb : this.#sfrbx).read(frame.payload, this.#time);
    return ephemeris ? [{ kind: 'ephemeris', ephemeris }] : [];
  }

  #whyNoEpochs(): string {
    const { sourceName, damagedFrames } = this;
    if (this.#framesRead === 0)
      return `${sourceName} has no whole UBX frame: it is cut short, damaged or not a u-blox log.`;
    if (!this.#hasMeasurements) {
      const damage = damagedFrames > 0 ? ` in its ${this.goodFrames} whole UBX frames (${damagedFrames} damaged)` : '';
      return `${sourceName} has no raw measurements${damage}: ${UBX_REMEDY}.`;
    }
    return this.#malformedFrames > 0
      ? `${sourceName} has no usable measurements: ${this.#malformedFrames} of its UBX frames state an impossible count or time.`
      : `${sourceName} has no usable measurements: the receiver had not yet found the time from the satellites.`;
  }
}
