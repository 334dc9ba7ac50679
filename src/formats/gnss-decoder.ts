import { ByteQueue } from './byte-queue';
import type { Hints, Decoder, GnssMessage } from './decoder';
import { CORRECTIONS_KIND, KIND_HEAD_BYTES, kindOf, NMEA_KIND, UBX_KIND, wrongKind } from './file-kind';
import { InputError } from './input-error';
import { NMEA_REMEDY, ReceiverSurvey, type ReceiverProtocol } from './receiver-survey';
import { RINEX, RinexDecoder } from './rinex/decoder';
import { RtcmDecoder } from './rtcm/decoder';
import { SbfDecoder } from './sbf/decoder';
import { hasSignature } from './text/text-file-decoder';
import { UbxDecoder } from './ubx/decoder';
import { Unpacker } from './unpack';

type Format = ReceiverProtocol | 'rinex';

const DECODERS: Record<Format, (sourceName: string, hints: Hints) => Decoder<GnssMessage>> = {
  rinex: (sourceName) => new RinexDecoder(sourceName),
  ubx: (sourceName) => new UbxDecoder(sourceName),
  sbf: (sourceName) => new SbfDecoder(sourceName),
  rtcm: (sourceName, hints) => new RtcmDecoder(sourceName, hints),
};
const EXPECTED = 'GNSS observations or navigation data (RINEX, u-blox UBX, Septentrio SBF or RTCM 3)';

/** The format is looked for at fixed places, so that which shows itself first does not depend on the chunks. */
const PIECE_BYTES = 64;
/** A log may begin inside a frame, with NMEA or with text. Of a longer beginning, only the end is kept. */
const MAX_PREAMBLE_BYTES = 2 ** 20;

/** Reads a receiver, or a file of GNSS data, whose packing and format it recognises from the bytes. */
export class GnssDecoder implements Decoder<GnssMessage> {
  private readonly unpacker: Unpacker;
  private readonly head = new ByteQueue();
  private readonly survey = new ReceiverSurvey();
  private decoder?: Decoder<GnssMessage>;
  private advice?: string;

  constructor(
    private readonly sourceName: string,
    private readonly hints: Hints = {},
  ) {
    this.unpacker = new Unpacker(sourceName);
  }

  /** Whether observations are held back for want of their week. */
  get awaitsTime(): boolean {
    return this.decoder instanceof RtcmDecoder && this.decoder.awaitsTime;
  }

  push(bytes: Uint8Array): GnssMessage[] {
    return this.unpacker.push(bytes).flatMap((chunk) => this.decode(chunk));
  }

  /** Gives what was held back, if its week has become known. */
  resume(): GnssMessage[] {
    return this.awaitsTime ? this.decode(new Uint8Array()) : [];
  }

  end(): GnssMessage[] {
    let messages = this.unpacker.end().flatMap((chunk) => this.decode(chunk));
    const format = this.decoder || kindOf(this.head.peek()) === CORRECTIONS_KIND ? undefined : this.survey.end();
    if (format) messages = messages.concat(this.open(format));
    if (!this.decoder) throw this.refusal();
    const text = this.unpacker.warning;
    return messages.concat(this.decoder.end(), text ? [{ kind: 'warning', text }] : []);
  }

  private decode(bytes: Uint8Array): GnssMessage[] {
    let messages: GnssMessage[] = [];
    let start = 0;
    while (!this.decoder && start < bytes.length) {
      const piece = bytes.subarray(start, start + PIECE_BYTES - (this.head.length % PIECE_BYTES));
      start += piece.length;
      if (this.head.length === MAX_PREAMBLE_BYTES) this.makeRoom();
      this.head.append(piece);
      const isRinex = this.head.length <= KIND_HEAD_BYTES && hasSignature(RINEX, this.head.peek());
      const format = isRinex ? 'rinex' : this.survey.push(piece);
      messages = messages.concat(format ? this.open(format) : this.adviceOnSilence());
    }
    return messages.concat(this.decoder?.push(bytes.subarray(start)) ?? []);
  }

  private open(format: Format): GnssMessage[] {
    this.decoder = DECODERS[format](this.sourceName, this.hints);
    return this.decoder.push(this.head.take());
  }

  /** A live receiver's raw output may yet be turned on, so only a file is given up. */
  private makeRoom(): void {
    const format = this.survey.protocolWithFrames();
    if (!this.hints.live && !format && kindOf(this.head.peek()) !== NMEA_KIND) throw this.refusal();
    this.head.append(this.head.take().subarray(MAX_PREAMBLE_BYTES / 2));
  }

  /** Someone at a live receiver needs to hear this long before any refusal. */
  private adviceOnSilence(): GnssMessage[] {
    if (this.advice || !this.survey.isOverdue || this.head.length % PIECE_BYTES !== 0) return [];
    this.advice = this.survey.advice(this.sourceName, this.head.peek());
    const kind = kindOf(this.head.peek());
    const isOtherFile = kind === CORRECTIONS_KIND || (kind && kind !== NMEA_KIND && !this.survey.protocolWithFrames());
    return isOtherFile && !this.hints.live ? [] : [{ kind: 'warning', text: this.advice }];
  }

  private refusal(): InputError {
    const head = this.head.peek();
    const kind = kindOf(head);
    if (kind === UBX_KIND)
      return new InputError(`${this.sourceName} is cut off or damaged: it has no whole UBX frame.`);
    const error = wrongKind(this.sourceName, head, EXPECTED);
    return kind === NMEA_KIND ? new InputError(`${error.message} ${NMEA_REMEDY}`) : error;
  }
}
