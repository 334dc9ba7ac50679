import { ByteQueue } from './byte-queue';
import type { Decoder, GnssMessage } from './decoder';
import { KIND_HEAD_BYTES, wrongKind } from './file-kind';
import { RINEX, RinexDecoder } from './rinex/decoder';
import { hasSignature } from './text/text-file-decoder';
import { UbxDecoder } from './ubx/decoder';
import { Unpacker } from './unpack';

interface Protocol {
  /** Whether `head` shows this protocol. Its first `seen` bytes have been offered before, and did not. */
  recognises(head: Uint8Array, seen: number): boolean;
  create(sourceName: string): Decoder<GnssMessage>;
}

const PROTOCOLS: readonly Protocol[] = [
  {
    recognises: (head, seen) => seen < KIND_HEAD_BYTES && hasSignature(RINEX, head),
    create: (sourceName) => new RinexDecoder(sourceName),
  },
  { recognises: holdsUbxFrame, create: (sourceName) => new UbxDecoder(sourceName) },
];
const EXPECTED = 'GNSS observations or navigation data (RINEX or u-blox UBX)';

/** A log may begin inside a frame, with NMEA or with text, but must show its protocol within this many bytes. */
export const MAX_PREAMBLE_BYTES = 2 ** 18;
const LONGEST_TELLING_FRAME = 8192;

/** Whether a UBX frame with a right checksum ends after the first `seen` bytes. */
function holdsUbxFrame(head: Uint8Array, seen: number): boolean {
  const from = Math.max(0, seen - LONGEST_TELLING_FRAME);
  for (let start = head.indexOf(0xb5, from); start >= 0; start = head.indexOf(0xb5, start + 1)) {
    const end = start + 8 + head[start + 4] + 256 * head[start + 5];
    if (head[start + 1] !== 0x62 || !(end > seen && end <= head.length && end - start <= LONGEST_TELLING_FRAME))
      continue;
    let [sum, sumOfSums] = [0, 0];
    for (let index = start + 2; index < end - 2; index++) {
      sum = (sum + head[index]) & 0xff;
      sumOfSums = (sumOfSums + sum) & 0xff;
    }
    if (head[end - 2] === sum && head[end - 1] === sumOfSums) return true;
  }
  return false;
}

/** Reads a receiver, or a file of GNSS data, whose packing and format it recognises from the bytes. */
export class GnssDecoder implements Decoder<GnssMessage> {
  private readonly unpacker: Unpacker;
  private readonly head = new ByteQueue();
  private decoder?: Decoder<GnssMessage>;

  constructor(private readonly sourceName: string) {
    this.unpacker = new Unpacker(sourceName);
  }

  push(bytes: Uint8Array): GnssMessage[] {
    return this.unpacker.push(bytes).flatMap((chunk) => this.decode(chunk));
  }

  end(): GnssMessage[] {
    const messages = this.unpacker.end().flatMap((chunk) => this.decode(chunk));
    if (!this.decoder) throw wrongKind(this.sourceName, this.head.peek(), EXPECTED);
    const text = this.unpacker.warning;
    return messages.concat(this.decoder.end(), text ? [{ kind: 'warning', text }] : []);
  }

  private decode(bytes: Uint8Array): GnssMessage[] {
    if (this.decoder) return this.decoder.push(bytes);
    const seen = this.head.length;
    this.head.append(bytes);
    const head = this.head.peek().subarray(0, MAX_PREAMBLE_BYTES);
    this.decoder = PROTOCOLS.find((protocol) => protocol.recognises(head, seen))?.create(this.sourceName);
    if (this.decoder) return this.decoder.push(this.head.take());
    if (head.length === MAX_PREAMBLE_BYTES) throw wrongKind(this.sourceName, head, EXPECTED);
    return [];
  }
}
