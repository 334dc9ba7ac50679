import { concatenate } from './bytes';
import { decodeChunks } from './decoder';
import { type Content, contentOf, KIND_HEAD_BYTES } from './file-kind';
import { type Choice, type Member, noneWanted } from './packing/choice';
import type { Warn } from './text/text-file-decoder';
import { Unpacker } from './unpack';

/** A file, or a member of an archive, that can be read any number of times. */
export interface Part {
  /** For messages. A member's is `archive.zip/member`. */
  readonly name: string;
  /** Its beginning, unpacked. */
  readonly head: Uint8Array;
  /** A chunk is good until the next is asked for. A file's may still be packed. `warn` is told of an archive's damage. */
  chunks(warn?: Warn): Generator<Uint8Array>;
}

/** What a file holds: itself, or the members of an archive in the order of their names. */
export interface Holdings {
  readonly name: string;
  readonly isArchive: boolean;
  readonly parts: readonly Part[];
}

/** A file's bytes from an offset on. */
export type ReadFrom = (offset: number) => Generator<Uint8Array>;

/** Reads through an archive once, to list it. Of any other file it reads only the beginning. */
export function holdingsOf(name: string, read: ReadFrom): Holdings {
  const members: { member: Member; head: Uint8Array }[] = [];
  const unpacker = new Unpacker(name, {
    takes(member, head) {
      members.push({ member, head });
      return false;
    },
    conclude() {
      if (members.length === 0) throw noneWanted(name, 'a file', []);
    },
  });
  let head: Uint8Array = new Uint8Array(0);
  for (const bytes of decodeChunks(read(0), unpacker)) {
    head = concatenate([head, bytes.subarray(0, KIND_HEAD_BYTES - head.length)]);
    if (head.length === KIND_HEAD_BYTES) break;
  }
  if (!unpacker.isArchive) return { name, isArchive: false, parts: [{ name, head, chunks: () => read(0) }] };

  const told = new Set<string>();
  const tell = (text: string | undefined, warn?: Warn): void => {
    if (!text || !warn || told.has(text)) return;
    told.add(text);
    warn(text);
  };
  const parts = members.map(({ member, head }) => ({
    name: `${name}/${member.name}`,
    head,
    *chunks(warn?: Warn): Generator<Uint8Array> {
      tell(unpacker.warning, warn);
      tell(yield* memberChunks(name, read, member), warn);
    },
  }));
  return { name, isArchive: true, parts: parts.sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name))) };
}

/** The same part, which tells `progress` the size of each chunk that is read. */
export const watched = (part: Part, progress: (moreBytes: number) => void): Part => ({
  ...part,
  *chunks(warn) {
    for (const chunk of part.chunks(warn)) {
      progress(chunk.length);
      yield chunk;
    }
  },
});

/** A part's bytes with no packing left, as they must be to be put behind another's. */
export function* unpackedChunks(part: Part, warn?: Warn): Generator<Uint8Array> {
  const unpacker = new Unpacker(part.name);
  yield* decodeChunks(part.chunks(warn), unpacker);
  if (unpacker.warning) warn?.(unpacker.warning);
}

/** Returns the warning, if its packing broke off. */
function* memberChunks(name: string, read: ReadFrom, member: Member): Generator<Uint8Array, string | undefined> {
  const route = member.offset > 0 ? member.route.with(0, 0) : member.route;
  let isPast = false;
  const choice: Choice = {
    enters(other) {
      const level = other.route.findIndex((count, at) => count !== route[at]);
      isPast ||= level >= 0 && other.route[level] > route[level];
      return level < 0;
    },
    takes: () => true,
  };
  const unpacker = new Unpacker(name, choice);
  for (const chunk of read(member.offset)) {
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
