import { ByteQueue } from '../byte-queue';
import { InputError } from '../input-error';
import { utf16Of } from './encoding';
import { CR, DOS_END_OF_FILE, LF, Line, MAX_LINE_BYTES } from './line';

/** Enough of a file to show its encoding and its line ends. */
const HEAD_BYTES = 512;

/** Cuts chunks into lines without copying them. Takes LF, CRLF or CR, a byte-order mark, and UTF-16. */
export class LineSplitter {
  private readonly line = new Line();
  private readonly unfinished = new ByteQueue();
  private head: ByteQueue | undefined = new ByteQueue();
  /** A logger that loses power leaves its file padded with zeros. They count only if something follows them. */
  private heldZeros = 0;
  private utf16?: InstanceType<typeof TextDecoder>;

  constructor(
    private readonly sourceName: string,
    private readonly onLine: (line: Line) => void,
  ) {}

  push(bytes: Uint8Array): void {
    if (!this.head) return this.split(bytes);
    this.head.append(bytes);
    if (this.head.length >= HEAD_BYTES) this.begin(this.head.take());
  }

  end(): void {
    if (this.head) this.begin(this.head.take());
    const rest = this.unfinished.take();
    const length = rest.at(-1) === DOS_END_OF_FILE ? rest.length - 1 : rest.length;
    this.line.terminated = false;
    if (length > 0) this.deliver(Uint8Array.of(...rest.subarray(0, length), this.line.lineEnd), 0);
  }

  private begin(bytes: Uint8Array): void {
    this.head = undefined;
    const head = bytes.subarray(0, HEAD_BYTES);
    const utf16 = utf16Of(head);
    if (utf16) this.utf16 = new TextDecoder(utf16);
    if (head.includes(CR) && !head.includes(LF)) this.line.lineEnd = CR;
    this.split(bytes);
  }

  private split(chunk: Uint8Array): void {
    const whole = this.utf16
      ? new TextEncoder().encode(this.utf16.decode(chunk, { stream: true }))
      : // A plain view, whatever subclass came in, keeps the readers' loops monomorphic.
        new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    const { line, unfinished } = this;
    let length = whole.length;
    while (length > 0 && whole[length - 1] === 0) length--;
    if (length > 0 && this.heldZeros > 0) {
      this.checkLength(unfinished.length + this.heldZeros);
      unfinished.append(new Uint8Array(this.heldZeros));
      this.heldZeros = 0;
    }
    this.heldZeros += whole.length - length;
    const bytes = whole.subarray(0, length);
    const start = unfinished.length > 0 ? bytes.indexOf(line.lineEnd) + 1 : 0;
    if (start > 0) {
      this.checkLength(unfinished.length + start - 1);
      unfinished.append(bytes.subarray(0, start));
      this.deliver(unfinished.take(), 0);
    }
    this.deliver(bytes, start);
    this.checkLength(unfinished.length + bytes.length - line.next);
    unfinished.append(bytes.subarray(line.next));
  }

  private deliver(bytes: Uint8Array, start: number): void {
    const { line } = this;
    line.bytes = bytes;
    line.next = start;
    while (line.advance()) this.onLine(line);
  }

  private checkLength(length: number): void {
    if (length <= MAX_LINE_BYTES) return;
    throw new InputError(
      `${this.sourceName}, line ${this.line.ordinal + 1}: the line is longer than ${MAX_LINE_BYTES} bytes, so the file is damaged or is not text.`,
    );
  }
}
