import { concatenate } from './bytes';
import type { Decoder } from './decoder';

/** How a binary protocol marks, measures and checks its frames. */
export interface Framing<Frame> {
  readonly firstByte: number;
  /** How many bytes `lengthAt` looks at. */
  readonly headerBytes: number;
  /** The whole length of the frame that starts here, or undefined if this is no frame's header. */
  lengthAt(bytes: Uint8Array, start: number): number | undefined;
  isIntact(frame: Uint8Array): boolean;
  /** Is given bytes of its own to keep, their place in the stream, and how many frames before them were damaged. */
  open(frame: Uint8Array, streamOffset: number, damagedBefore: number): Frame;
}

export interface FrameCounts {
  readonly goodFrames: number;
  /** Those that failed their checksum or were cut off by the end of the input. */
  readonly damagedFrames: number;
  /** All that lay outside good frames: damage, and the traffic of other protocols. */
  readonly skippedBytes: number;
}

/**
 * How many bytes may go through checksums that fail: so many at a stretch, and so many more for each byte of input.
 * Real damage takes a small part of that. Input that is nothing but headers would take thousands for each byte.
 */
const IN_VAIN = { atAStretch: 2 ** 18, perByte: 16 } as const;

/**
 * Finds the frames of one protocol among other bytes. After a failed checksum the search goes on from the next byte,
 * not from the stated end, so a damaged length delays the frames behind it but loses none.
 */
export class Framer<Frame> implements Decoder<Frame>, FrameCounts {
  goodFrames = 0;
  damagedFrames = 0;
  skippedBytes = 0;
  #held = new Uint8Array(0);
  #heldOffset = 0;
  /** The place in the stream by which the checksums that failed will have been paid for. */
  #paidFrom = 0;

  constructor(private readonly framing: Framing<Frame>) {}

  push(bytes: Uint8Array): Frame[] {
    return this.#scan(concatenate([this.#held, bytes]), false);
  }

  end(): Frame[] {
    return this.#scan(this.#held, true);
  }

  #scan(bytes: Uint8Array<ArrayBuffer>, ended: boolean): Frame[] {
    const { framing } = this;
    const frames: Frame[] = [];
    let start = 0;
    while (start < bytes.length) {
      if (bytes[start] === framing.firstByte) {
        const available = bytes.length - start;
        const hasHeader = available >= framing.headerBytes;
        const length = hasHeader ? framing.lengthAt(bytes, start) : undefined;
        if (!ended && (!hasHeader || (length ?? 0) > available)) break;
        if (length !== undefined) {
          if (length <= available && this.#isIntact(bytes.subarray(start, start + length), this.#heldOffset + start)) {
            frames.push(framing.open(bytes.slice(start, start + length), this.#heldOffset + start, this.damagedFrames));
            this.goodFrames++;
            start += length;
            continue;
          }
          this.damagedFrames++;
        }
      }
      this.skippedBytes++;
      start++;
    }
    this.#held = bytes.subarray(start);
    this.#heldOffset += start;
    return frames;
  }

  #isIntact(frame: Uint8Array, streamOffset: number): boolean {
    if ((this.#paidFrom - streamOffset) * IN_VAIN.perByte > IN_VAIN.atAStretch) return false;
    if (this.framing.isIntact(frame)) return true;
    this.#paidFrom = Math.max(this.#paidFrom, streamOffset) + frame.length / IN_VAIN.perByte;
    return false;
  }
}
