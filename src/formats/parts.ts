import { concatenate } from './bytes';
import { decodeChunks } from './decoder';
import { type Content, contentOf, KIND_HEAD_BYTES } from './file-kind';
import { type Bookmark, Bookmarks } from './packing/bookmarks';
import { type Choice, type Member, noneWanted } from './packing/choice';
import type { Warn } from './text/text-file-decoder';
import { Unpacker } from './unpack';

export interface ReadingListener {
  /** Of packing that breaks off. */
  readonly warn?: Warn;
  /** Counts bytes as they are stored. */
  readonly progress?: (moreBytes: number) => void;
}

/** A file, or a member of an archive, that can be read any number of times. Its bytes come unpacked. */
export interface Part {
  /** For messages. A member's is `archive.zip/member`. */
  readonly name: string;
  readonly head: Uint8Array;
  /** A chunk is good until the next is asked for. */
  chunks(listener?: ReadingListener): Generator<Uint8Array>;
}

/** What a file holds: itself, or the members of an archive in the order of their names. */
export interface Holdings {
  readonly name: string;
  readonly isArchive: boolean;
  readonly parts: readonly Part[];
}

/** A file's bytes from an offset on. */
export type ReadFrom = (offset: number) => Generator<Uint8Array>;

/** How to reach a member. */
type Place = Omit<Member, 'name'> & { readonly bookmark?: Bookmark };

/** Reads through an archive once, to list it. Of any other file it reads only the beginning. */
export function holdingsOf(name: string, read: ReadFrom): Holdings {
  const members: { member: Member; head: Uint8Array }[] = [];
  const bookmarks = new Bookmarks();
  const listing: Choice = {
    takes(member, head) {
      members.push({ member, head });
      return false;
    },
    conclude() {
      if (members.length === 0) throw noneWanted(name, 'a file', []);
    },
  };
  const unpacker = new Unpacker(name, listing, { bookmarks });
  let head: Uint8Array = new Uint8Array(0);
  for (const bytes of decodeChunks(read(0), unpacker)) {
    head = concatenate([head, bytes.subarray(0, KIND_HEAD_BYTES - head.length)]);
    if (head.length === KIND_HEAD_BYTES) break;
  }

  // Parts are read more than once, and share their archive.
  const told = new Set<string>();
  const { warning, isArchive } = unpacker;
  const partOf = (partName: string, partHead: Uint8Array, place?: Place): Part => ({
    name: partName,
    head: partHead,
    *chunks({ warn, progress } = {}) {
      for (const text of [warning, yield* unpacked(name, read, place, progress)]) {
        if (!text || !warn || told.has(text)) continue;
        told.add(text);
        warn(text);
      }
    },
  });
  if (!isArchive) return { name, isArchive: false, parts: [partOf(name, head)] };
  // Only the bookmarks that lead to a member outlive this call.
  const parts: Part[] = [];
  for (const { member, head } of members) {
    parts.push(
      partOf(`${name}/${member.name}`, head, { ...member, bookmark: bookmarks.before(member.unpackedOffset) }),
    );
  }
  return { name, isArchive: true, parts: parts.sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name))) };
}

/** A member's bytes, or else the whole file's. Returns the warning, if its packing broke off. */
function* unpacked(
  name: string,
  read: ReadFrom,
  { offset, unpackedOffset, bookmark, route }: Place = { offset: 0, unpackedOffset: 0, route: [] },
  progress?: ReadingListener['progress'],
): Generator<Uint8Array, string | undefined> {
  const wanted = offset + unpackedOffset > 0 ? route.with(0, 0) : route;
  let isPast = false;
  const choice: Choice = {
    enters(other) {
      const level = other.route.findIndex((count, at) => count !== wanted[at]);
      isPast ||= level >= 0 && other.route[level] > wanted[level];
      return level < 0;
    },
    takes: () => true,
  };
  const unpacker = new Unpacker(name, choice, { start: bookmark && { bookmark, unpackedOffset } });
  for (const chunk of read(offset + (bookmark?.packedBytes ?? 0))) {
    progress?.(chunk.length);
    yield* unpacker.push(chunk);
    if (isPast) return unpacker.warning;
  }
  yield* unpacker.end();
  return unpacker.warning;
}

/** An archive's members that have one of these contents. Any other file has none. */
export const membersWith = ({ isArchive, parts }: Holdings, ...contents: readonly Content[]): Part[] =>
  isArchive ? parts.filter(({ head }) => contents.includes(contentOf(head))) : [];

/** The members `found` in an archive, which is refused if there are none. A lone file is left to its reader to judge. */
export function orRefused(holdings: Holdings, found: readonly Part[], wantedName: string): readonly Part[] {
  const { name, parts } = holdings;
  if (parts.length === 1) return parts;
  if (found.length > 0) return found;
  const members = parts.map((part) => ({ name: part.name.slice(name.length + 1), head: part.head }));
  throw noneWanted(name, wantedName, members);
}
