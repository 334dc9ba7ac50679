// The tree of packings inside a file: each layer's codec feeds the layers of the files that it holds.
import { ByteQueue } from '../byte-queue';
import { KIND_HEAD_BYTES } from '../file-kind';
import { InputError } from '../input-error';
import type { Bookmark, Bookmarks } from './bookmarks';
import type { Choice, Member } from './choice';
import type { Codec, Entry, Sink } from './codec';
import { gzipPacking, type Packing, packingOf } from './packings';

const BLOCK_BYTES = 16_384;
const MAX_LAYERS = 4;
const MAX_NAME_LENGTH = 255;
/** Folders, what macOS and Windows add to an archive unasked, and documents that are zip archives themselves. */
const NOT_DATA = /\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)|\.(docx|xlsx|odt|ods|kmz)$/i;

/** Ways into the middle of an archive that is packed as a whole. */
export interface Seeking {
  /** To be filled on the way through. */
  readonly bookmarks?: Bookmarks;
  /** The input begins at the bookmark, and the archive is read from the offset in its unpacked bytes. */
  readonly start?: { readonly bookmark: Bookmark; readonly unpackedOffset: number };
}

/** What all the layers of one file share. */
export interface Unpacking extends Seeking {
  readonly sourceName: string;
  readonly choice: Choice;
  countPacked(bytes: number): void;
  /** Each of the next two may refuse the file for passing a limit. */
  countUnpacked(bytes: number): void;
  countEntry(): void;
  give(bytes: Uint8Array): void;
  foundArchive(): void;
  brokeOff(name: string, packingName: string): void;
}

interface Stage extends Sink {
  end(): void;
}

const IGNORED: Stage = { isSpent: true, push: () => undefined, end: () => undefined };

/** Bytes that may be packed. It holds them until it can tell. */
export class Layer implements Stage {
  private readonly held = new ByteQueue();
  private stage?: Stage;

  constructor(
    private readonly unpacking: Unpacking,
    private readonly member?: Member,
    private readonly depth = 0,
  ) {
    const marked = depth === 0 && unpacking.start?.bookmark.inflater;
    if (marked) this.stage = new Packed(unpacking, gzipPacking(marked), member, depth);
  }

  get isSpent(): boolean {
    return this.stage?.isSpent ?? false;
  }

  push(bytes: Uint8Array): void {
    if (this.stage) return this.stage.push(bytes);
    if (this.held.length > 0) {
      this.held.append(bytes);
      bytes = this.held.take();
    }
    const packing = packingOf(bytes);
    if (packing === 'undecided') return this.held.append(bytes);
    this.stage = packing === 'none' ? this.plain() : new Packed(this.unpacking, packing, this.member, this.depth);
    this.stage.push(bytes);
  }

  end(): void {
    if (!this.stage) (this.stage = this.plain()).push(this.held.take());
    this.stage.end();
  }

  private plain(): Stage {
    const { unpacking, member } = this;
    if (member) return new PlainMember(unpacking, member);
    return { isSpent: false, push: (bytes) => unpacking.give(bytes), end: () => undefined };
  }
}

/** It is held until enough has come to choose by. */
class PlainMember implements Stage {
  isSpent = false;
  private head: ByteQueue | undefined = new ByteQueue();

  constructor(
    private readonly unpacking: Unpacking,
    private readonly member: Member,
  ) {}

  push(bytes: Uint8Array): void {
    if (this.isSpent) return;
    if (!this.head) return this.unpacking.give(bytes);
    this.head.append(bytes);
    if (this.head.length >= KIND_HEAD_BYTES) this.end();
  }

  end(): void {
    const bytes = this.head?.take();
    if (!bytes) return;
    this.head = undefined;
    this.isSpent = !this.unpacking.choice.takes(this.member, bytes.slice(0, KIND_HEAD_BYTES));
    this.push(bytes);
  }
}

class Packed implements Stage {
  private readonly codec: Codec;
  /** Codecs get blocks of one size however the input was cut, so that even damaged data always read the same. */
  private readonly block = new ByteQueue();
  private readonly name: string;
  private inner: Stage = IGNORED;
  private entries = 0;
  private packedBytes = 0;
  private unpackedBytes = 0;

  constructor(
    private readonly unpacking: Unpacking,
    private readonly packing: Packing,
    private readonly member: Member | undefined,
    private readonly depth: number,
  ) {
    this.name = member ? `${unpacking.sourceName}/${member.name}` : unpacking.sourceName;
    if (depth === MAX_LAYERS) {
      throw new InputError(`${this.name} is packed more than ${MAX_LAYERS} times over: unpack it first.`);
    }
    if (packing.isArchive) unpacking.foundArchive();
    this.codec = packing.create((entry) => this.open(entry));
  }

  get isSpent(): boolean {
    return !this.packing.isArchive && this.inner.isSpent;
  }

  push(bytes: Uint8Array): void {
    const { block } = this;
    for (let start = 0; start < bytes.length && !this.isSpent;) {
      block.append(bytes.subarray(start, (start += BLOCK_BYTES - block.length)));
      if (block.length === BLOCK_BYTES) this.unpackBlock();
    }
  }

  end(): void {
    if (this.isSpent) return;
    if (this.block.length > 0) this.unpackBlock();
    if (!this.explained(() => this.codec.end())) this.unpacking.brokeOff(this.name, this.packing.name);
    this.inner.end();
  }

  private unpackBlock(): void {
    const { unpacking, codec, depth } = this;
    this.packedBytes += this.block.length;
    if (depth === 0) unpacking.countPacked(this.block.length);
    this.explained(() => codec.push(this.block.take()));
    if (depth === 0) unpacking.bookmarks?.offer(this.packedBytes, this.unpackedBytes, () => codec.mark?.());
  }

  private open(entry?: Entry): Sink {
    const { unpacking } = this;
    this.inner.end();
    const member = entry ? this.memberOf(entry) : this.member;
    const isSkipped = entry && member && (unpacking.choice.enters?.(member) === false || NOT_DATA.test(member.name));
    const inner = (this.inner = isSkipped ? IGNORED : new Layer(unpacking, member, this.depth + 1));
    const start = this.depth === 0 ? unpacking.start : undefined;
    const unwantedBytes = start ? start.unpackedOffset - start.bookmark.unpackedBytes : 0;
    return {
      get isSpent() {
        return inner.isSpent;
      },
      push: (bytes) => {
        unpacking.countUnpacked(bytes.length);
        const from = Math.max(0, unwantedBytes - this.unpackedBytes);
        this.unpackedBytes += bytes.length;
        if (from < bytes.length) inner.push(bytes.subarray(from));
      },
    };
  }

  private memberOf(entry: Entry): Member {
    const { member, depth } = this;
    this.unpacking.countEntry();
    const name = entry.name
      .slice(-MAX_NAME_LENGTH)
      .replaceAll('\\', '/')
      .replace(/^\.\//, '')
      .replace(/\p{Cc}/gu, '?');
    return {
      name: member ? `${member.name}/${name}` : name,
      offset: depth === 0 ? entry.offset : (member?.offset ?? 0),
      unpackedOffset: member?.unpackedOffset ?? (depth === 1 ? entry.offset : 0),
      route: [...(member?.route ?? []), this.entries++],
    };
  }

  private explained<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      if (error instanceof InputError || !(error instanceof Error)) throw error;
      throw new InputError(`${this.name} cannot be unpacked as ${this.packing.name}: ${error.message}.`);
    }
  }
}
