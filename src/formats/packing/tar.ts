import { decodeEightBit } from '../text/encoding';
import { type Open, PullingCodec, type Reading } from './codec';

const BLOCK_BYTES = 512;
/** The places of POSIX's ustar header. */
const FIELD = { name: [0, 100], size: [124, 136], checksum: [148, 156], type: [156, 157], magic: [257, 262] } as const;
const ORDINARY_FILE = /^[07]?$/;
/** GNU's and POSIX's entries that hold the name of the next. */
const NAMES_NEXT = { L: /^([^\0]+)/, x: /(?:^|\n)\d+ path=(.*)/ } as const;
const MAX_NAME_ENTRY_BYTES = 65_536;

function textAt(header: Uint8Array, field: keyof typeof FIELD): string {
  return decodeEightBit(header.subarray(...FIELD[field])).split('\0')[0];
}

/** Undefined while the bytes could still begin a tar archive. Other files show within a line or a frame that they do not. */
export function isTar(head: Uint8Array): boolean | undefined {
  const name = head.subarray(...FIELD.name);
  const end = name.findIndex((byte) => byte < 0x20);
  if (end === 0 || (end > 0 && name.subarray(end).some((byte) => byte !== 0))) return false;
  if (head.subarray(FIELD.name[1], FIELD.name[1] + 8).some((byte) => byte > 0x37)) return false;
  return head.length < FIELD.magic[1] ? undefined : textAt(head, 'magic') === 'ustar';
}

function sizeOf(header: Uint8Array): number {
  const [from, to] = FIELD.checksum;
  const sum = header.reduce((total, byte, at) => total + (at >= from && at < to ? 0x20 : byte), 0);
  const size = parseInt(textAt(header, 'size').trim() || '0', 8);
  if (parseInt(textAt(header, 'checksum'), 8) === sum && size >= 0) return size;
  throw new Error('the header of one of its files is damaged');
}

/** A tar archive. Only its headers have checksums. */
export class TarCodec extends PullingCodec {
  constructor(private readonly open: Open) {
    super();
  }

  protected *read(): Reading<void> {
    let longName: string | undefined;
    for (;;) {
      const offset = this.position;
      const header = yield* this.take(BLOCK_BYTES);
      if (header.every((byte) => byte === 0)) break;
      const [size, type] = [sizeOf(header), textAt(header, 'type')];
      if ((type === 'L' || type === 'x') && size <= MAX_NAME_ENTRY_BYTES) {
        longName = NAMES_NEXT[type].exec(decodeEightBit(yield* this.take(size)))?.[1];
      } else {
        const sink = ORDINARY_FILE.test(type) && this.open({ name: longName ?? textAt(header, 'name'), offset });
        yield* this.pass(size, (bytes) => sink && sink.push(bytes));
        longName = undefined;
      }
      yield* this.pass((BLOCK_BYTES - (size % BLOCK_BYTES)) % BLOCK_BYTES);
    }
    this.isWhole = true;
  }
}
