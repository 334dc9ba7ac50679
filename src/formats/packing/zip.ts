// The sections are those of PKWARE's APPNOTE.TXT.
import crc32 from 'pako/lib/zlib/crc32.js';
import { concatenate, viewOf } from '../bytes';
import { decodeEightBit } from '../text/encoding';
import { CHECKSUM_MISMATCH, type Open, PullingCodec, type Reading, type Sink } from './codec';
import { Inflater } from './inflater';

const SIGNATURE = { file: 0x04034b50, descriptor: 0x08074b50, directory: 0x02014b50, end: 0x06054b50 } as const;
const FLAG = { encrypted: 1, sizesFollow: 8 } as const;
const METHOD = { stored: 0, deflated: 8 } as const;
const ZIP_64 = { extraId: 1, sizeIsThere: 0xffff_ffff } as const;
/** A descriptor's signature, checksum and packed size. */
const DESCRIPTOR_START_BYTES = 12;

interface FileHeader {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly packedBytes: number;
}

/** Section 4.5.3: the unpacked and the packed size, in eight bytes each. */
function zip64PackedBytes(extra: DataView): number {
  for (let at = 0; at + 20 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) === ZIP_64.extraId) return Number(extra.getBigUint64(at + 12, true));
  }
  throw new Error('the size of one of its files is missing');
}

/** A zip archive, read from front to back. The directory at its end only repeats what has come. */
export class ZipCodec extends PullingCodec {
  private readonly inflater = new Inflater('raw');
  private crc = 0;

  constructor(private readonly open: Open) {
    super();
  }

  protected *read(): Reading<void> {
    let signature = yield* this.word();
    while (signature === SIGNATURE.file) {
      const offset = this.position - 4;
      const header = yield* this.header();
      const sink = this.open({ name: header.name, offset });
      const crc = yield* this.content(header, sink);
      if (!sink.isSpent && crc !== this.crc >>> 0) throw new Error(CHECKSUM_MISMATCH);
      signature = yield* this.nextSignature(header);
    }
    this.isWhole = signature === SIGNATURE.directory || signature === SIGNATURE.end;
  }

  private *word(): Reading<number> {
    return viewOf(yield* this.take(4)).getUint32(0, true);
  }

  /** Section 4.3.7, after its signature. */
  private *header(): Reading<FileHeader> {
    const fixed = viewOf(yield* this.take(26));
    const name = decodeEightBit(yield* this.take(fixed.getUint16(22, true)));
    const extra = viewOf(yield* this.take(fixed.getUint16(24, true)));
    const size = fixed.getUint32(14, true);
    return {
      name,
      flags: fixed.getUint16(2, true),
      method: fixed.getUint16(4, true),
      crc: fixed.getUint32(10, true),
      packedBytes: size === ZIP_64.sizeIsThere ? zip64PackedBytes(extra) : size,
    };
  }

  /** Returns the checksum that the file should have. */
  private *content({ flags, method, crc, packedBytes }: FileHeader, sink: Sink): Reading<number> {
    const { inflater } = this;
    if (flags & FLAG.encrypted) throw new Error('it is locked with a password');
    if (method !== METHOD.stored && method !== METHOD.deflated) {
      throw new Error('its method of compression is not the usual one, so unpack it first');
    }
    this.crc = 0;
    inflater.reset();
    const unpacked = (bytes: Uint8Array): void => {
      if (!sink.isSpent) this.crc = crc32(this.crc, bytes, bytes.length, 0);
      sink.push(bytes);
    };
    if (!(flags & FLAG.sizesFollow)) {
      yield* this.pass(packedBytes, (bytes) => {
        if (sink.isSpent || inflater.ended) return;
        if (method === METHOD.stored) unpacked(bytes);
        else inflater.push(bytes, unpacked);
      });
      return crc;
    }
    if (method === METHOD.stored) return yield* this.storedToDescriptor(unpacked);
    while (!inflater.ended) this.skip(inflater.push(yield* this.peek(), unpacked));
    // Section 4.3.9: the descriptor's signature is optional.
    const first = yield* this.word();
    const stated = first === SIGNATURE.descriptor ? yield* this.word() : first;
    yield* this.pass(4);
    return stated;
  }

  /** Nothing marks the end of such a file but a descriptor that states the size so far. */
  private *storedToDescriptor(to: (bytes: Uint8Array) => void): Reading<number> {
    let held: Uint8Array = new Uint8Array(0);
    for (let given = 0; ;) {
      const bytes = concatenate([held, yield* this.peek()]);
      const view = viewOf(bytes);
      const isEnd = (at: number): boolean =>
        view.getUint32(at, true) === SIGNATURE.descriptor && view.getUint32(at + 8, true) === (given + at) % 2 ** 32;
      let length = 0;
      while (length + DESCRIPTOR_START_BYTES <= bytes.length && !isEnd(length)) length++;
      this.skip(Math.min(length + DESCRIPTOR_START_BYTES, bytes.length) - held.length);
      to(bytes.subarray(0, length));
      if (length + DESCRIPTOR_START_BYTES <= bytes.length) return view.getUint32(length + 4, true);
      held = bytes.subarray(length);
      given += length;
    }
  }

  /** Of a descriptor, one word is left, or three if its sizes have eight bytes. */
  private *nextSignature({ flags }: FileHeader): Reading<number> {
    if (!(flags & FLAG.sizesFollow)) return yield* this.word();
    yield* this.pass(4);
    const word = yield* this.word();
    if (word === SIGNATURE.file || word === SIGNATURE.directory) return word;
    yield* this.pass(4);
    return yield* this.word();
  }
}
