import { ByteQueue } from '../byte-queue';
import type { Inflater } from './inflater';

/** Undoes one kind of packing. It throws a plain `Error`, whose message is a clause, on data that cannot be right. */
export interface Codec {
  push(block: Uint8Array): void;
  /** Whether the data were whole. */
  end(): boolean;
  /** What is needed to go on from the next block without those before, where the codec can. */
  mark?(): Inflater | undefined;
}

/** Takes the bytes of one unpacked file, which are its to keep. */
export interface Sink {
  push(bytes: Uint8Array): void;
  /** No more of this file is wanted, so a codec may save itself the work. */
  readonly isSpent: boolean;
}

/** A file in an archive. */
export interface Entry {
  readonly name: string;
  /** Where its header starts. The archive can be read from there as if that were its beginning. */
  readonly offset: number;
}

/** Begins the next file, which ends the one before. Only archives have entries. */
export type Open = (entry?: Entry) => Sink;

export const CHECKSUM_MISMATCH = 'its checksum does not match, so it is damaged';

/** Yields whenever it has to wait for input. */
export type Reading<Result> = Generator<void, Result, void>;

/** A codec that is written as if it could ask for its input. */
export abstract class PullingCodec implements Codec {
  /** Whether the input could end here. */
  protected isWhole = false;
  /** Counts the bytes taken. */
  protected position = 0;
  private block: Uint8Array = new Uint8Array(0);
  private at = 0;
  private reading?: Reading<void>;

  /** What follows its return is ignored. */
  protected abstract read(): Reading<void>;

  push(block: Uint8Array): void {
    this.block = block;
    this.at = 0;
    (this.reading ??= this.read()).next();
  }

  end(): boolean {
    return this.isWhole;
  }

  /** At least one byte, without taking any. */
  protected *peek(): Reading<Uint8Array> {
    while (this.at === this.block.length) yield;
    return this.block.subarray(this.at);
  }

  protected skip(count: number): void {
    this.at += count;
    this.position += count;
  }

  protected *pass(count: number, to: (bytes: Uint8Array) => void = () => undefined): Reading<void> {
    while (count > 0) {
      const bytes = (yield* this.peek()).subarray(0, count);
      this.skip(bytes.length);
      count -= bytes.length;
      to(bytes);
    }
  }

  protected *take(count: number): Reading<Uint8Array> {
    const queue = new ByteQueue();
    yield* this.pass(count, (bytes) => queue.append(bytes));
    return queue.take();
  }
}
