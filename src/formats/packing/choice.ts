import { contentOf, wrongKind } from '../file-kind';
import { InputError } from '../input-error';

/** A file in an archive, or in an archive inside it. */
export interface Member {
  /** With its folders, and the names of the inner archives as further folders. */
  readonly name: string;
  /** The file can be unpacked from this byte on, instead of from its start, to reach the member. */
  readonly offset: number;
  /** The same in the unpacked bytes of an archive that is packed as a whole, as a .tar.gz is. */
  readonly unpackedOffset: number;
  /** Its count in each of the archives around it, from the outermost. */
  readonly route: readonly number[];
}

/** Which members of an archive are unpacked. */
export interface Choice {
  /** Passes over an entry unseen. */
  enters?(member: Member): boolean;
  /** `head` is the member's beginning, unpacked. */
  takes(member: Member, head: Uint8Array): boolean;
  /** At the end of an archive. */
  conclude?(): void;
}

export interface WantedFile {
  /** With its article: "an SP3 orbit file". */
  readonly name: string;
  fits(head: Uint8Array): boolean;
}

export const RECORDING: WantedFile = {
  name: 'a file of GNSS observations or corrections',
  fits: (head) => contentOf(head) !== 'navigation' && contentOf(head) !== 'other',
};

const MOST_NAMED = 6;

/** The refusal of an archive that has no member of the wanted kind. */
export function noneWanted(
  sourceName: string,
  wantedName: string,
  members: readonly { readonly name: string; readonly head: Uint8Array }[],
): InputError {
  if (members.length === 0) return new InputError(`${sourceName} is an archive that holds no file.`);
  if (members.length === 1) return wrongKind(sourceName, members[0].head, wantedName);
  const names = members.slice(0, MOST_NAMED).map(({ name }) => name);
  const more = members.length > MOST_NAMED ? ' and more' : '';
  return new InputError(`${sourceName} holds ${names.join(', ')}${more}, but not ${wantedName}.`);
}

/** The one member that is of the wanted kind. With two there is no telling which is meant. */
export function onlyOne(sourceName: string, wanted: WantedFile): Choice {
  const others: { name: string; head: Uint8Array }[] = [];
  let taken: string | undefined;
  return {
    takes({ name }, head) {
      if (!wanted.fits(head)) {
        if (others.length <= MOST_NAMED) others.push({ name, head });
        return false;
      }
      if (taken !== undefined)
        throw new InputError(
          `${sourceName} holds several files (${taken}, ${name}) where one is needed. Unpack it, and give the one you mean.`,
        );
      taken = name;
      return true;
    },
    conclude() {
      if (taken === undefined) throw noneWanted(sourceName, wanted.name, others);
    },
  };
}
