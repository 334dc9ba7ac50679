import { ByteQueue } from './byte-queue';
import type { Decoder, GnssMessage } from './decoder';
import { KIND_HEAD_BYTES, kindOf, NMEA_KIND, UBX_KIND, wrongKind } from './file-kind';
import { InputError } from './input-error';
import { RINEX, RinexDecoder } from './rinex/decoder';
import { hasSignature } from './text/text-file-decoder';
import { UbxDecoder } from './ubx/decoder';
import { UbxFramer } from './ubx/frame';
import { Unpacker } from './unpack';

/** Is shown each new chunk of an input, and all of it so far, until it says that this is its protocol. */
type Probe = (chunk: Uint8Array, head: Uint8Array) => boolean;

interface Protocol {
  probe(): Probe;
  decoder(sourceName: string): Decoder<GnssMessage>;
}

const findsFrame =
  (framer: Decoder<unknown>): Probe =>
  (chunk) =>
    framer.push(chunk).length > 0;

/** A text format shows itself by its first line, and a binary one by a frame with a right checksum. */
const PROTOCOLS: readonly Protocol[] = [
  {
    probe: () => (chunk, head) => head.length - chunk.length < KIND_HEAD_BYTES && hasSignature(RINEX, head),
    decoder: (sourceName) => new RinexDecoder(sourceName),
  },
  { probe: () => findsFrame(new UbxFramer()), decoder: (sourceName) => new UbxDecoder(sourceName) },
];
const EXPECTED = 'GNSS observations or navigation data (RINEX or u-blox UBX)';

/** A log may begin inside a frame, with NMEA or with text, but must show its protocol within this many bytes. */
const MAX_PREAMBLE_BYTES = 2 ** 18;
const QUIET_PREAMBLE_BYTES = 2 ** 14;

/** Reads a receiver, or a file of GNSS data, whose packing and format it recognises from the bytes. */
export class GnssDecoder implements Decoder<GnssMessage> {
  private readonly unpacker: Unpacker;
  private readonly head = new ByteQueue();
  private readonly probes = PROTOCOLS.map((protocol) => protocol.probe());
  private decoder?: Decoder<GnssMessage>;

  constructor(private readonly sourceName: string) {
    this.unpacker = new Unpacker(sourceName);
  }

  push(bytes: Uint8Array): GnssMessage[] {
    return this.unpacker.push(bytes).flatMap((chunk) => this.decode(chunk));
  }

  end(): GnssMessage[] {
    const messages = this.unpacker.end().flatMap((chunk) => this.decode(chunk));
    if (!this.decoder) throw this.refusal();
    const text = this.unpacker.warning;
    return messages.concat(this.decoder.end(), text ? [{ kind: 'warning', text }] : []);
  }

  private decode(bytes: Uint8Array): GnssMessage[] {
    if (this.decoder) return this.decoder.push(bytes);
    const seen = this.head.length;
    const limit = seen < QUIET_PREAMBLE_BYTES ? QUIET_PREAMBLE_BYTES : MAX_PREAMBLE_BYTES;
    const [chunk, rest] = [bytes.subarray(0, limit - seen), bytes.subarray(limit - seen)];
    this.head.append(chunk);
    const head = this.head.peek();
    this.decoder = PROTOCOLS.find((_, index) => this.probes[index](chunk, head))?.decoder(this.sourceName);
    if (this.decoder) return this.decoder.push(this.head.take()).concat(this.decoder.push(rest));
    if (head.length === MAX_PREAMBLE_BYTES) throw this.refusal();
    return head.length === limit ? this.adviceOnSilence().concat(this.decode(rest)) : [];
  }

  /** Someone at a live receiver needs to hear this long before the refusal. */
  private adviceOnSilence(): GnssMessage[] {
    const kind = kindOf(this.head.peek());
    if (kind !== undefined && kind !== NMEA_KIND) return [];
    const text = kind
      ? `${this.sourceName} has given only NMEA so far: the receiver must also send UBX RXM-RAWX and RXM-SFRBX.`
      : `${this.sourceName} has given nothing recognisable so far: if it is a serial port, check the baud rate.`;
    return [{ kind: 'warning', text }];
  }

  private refusal(): InputError {
    const head = this.head.peek();
    if (kindOf(head) !== UBX_KIND) return wrongKind(this.sourceName, head, EXPECTED);
    return new InputError(`${this.sourceName} is cut off or damaged: it has no whole UBX frame.`);
  }
}
