import { BitReader, readFields, spare, unsigned } from './bits';
import { crc24q } from './crc24q';
import { Framer, type Framing } from './framer';

const START = {
  preambleAndType: spare(15),
  payloadBytes: unsigned(10),
  encrypted: unsigned(1),
  checksumType: unsigned(2),
  headerChecksumAndSubtype: spare(8),
  longTimeTag: unsigned(1),
};
const ENCRYPTION = { identifierAndSequence: spare(10), authentication: unsigned(3), authenticationSize: unsigned(3) };
const AUTHENTICATION_BYTES = [8, 12, 16, 32, 64];
const CRC_24 = { type: 2, bytes: 3 } as const;

const SPARTN_FRAMING: Framing<Uint8Array> = {
  firstByte: 0x73,
  headerBytes: 12,
  lengthAt(bytes, start) {
    const { payloadBytes, encrypted, checksumType, longTimeTag } = readFields(
      new BitReader(bytes.subarray(start)),
      START,
    );
    if (checksumType !== CRC_24.type) return undefined;
    const headerBytes = longTimeTag ? 10 : 8;
    const length = headerBytes + payloadBytes + CRC_24.bytes;
    if (!encrypted) return length;
    const reader = new BitReader(bytes.subarray(start + headerBytes));
    const { authentication, authenticationSize } = readFields(reader, ENCRYPTION);
    return length + 2 + (authentication > 1 ? (AUTHENTICATION_BYTES.at(authenticationSize) ?? 0) : 0);
  },
  isIntact: (frame) => crc24q(frame.subarray(1)) === 0,
  open: (frame) => frame,
};

/** Finds the SPARTN frames that have a 24-bit checksum, which is enough to name the stream. Nothing reads them. */
export class SpartnFramer extends Framer<Uint8Array> {
  constructor() {
    super(SPARTN_FRAMING);
  }
}
