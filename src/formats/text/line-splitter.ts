import { ByteQueue } from '../byte-queue';
import { InputError } from '../input-error';
import { utf16Of } from './encoding';
import { Line } from './line';

export const MAX_LINE_BYTES = 16_384;
/** Enough of a file to show its encoding and its line ends. */
const HEAD_BYTES = 512;
const LF = 0x0a;
const CR = 0x0d;
const DOS_END_OF_FILE = 0x1a;

/** Cuts chunks into lines without copying them. Takes LF, CRLF or CR, a byte-order mark, and UTF-16. */
export class LineSplitter {
  private readonly line = new Line();
  private readonly unfinished = new ByteQueue();
  private head: ByteQueue | undefined = new ByteQueue();
  private utf16?: InstanceType<typeof TextDecoder>;
  private lineEnd = LF;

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
    if (length > 0) this.deliver(rest, 0, length);
  }

  private begin(bytes: Uint8Array): void {
    this.head = undefined;
    const head = bytes.subarray(0, HEAD_BYTES);
    const utf16 = utf16Of(head);
    if (utf16) this.utf16 = new TextDecoder(utf16);
    if (head.includes(CR) && !head.includes(LF)) this.lineEnd = CR;
    this.split(bytes);
  }

  private split(chunk: Uint8Array): void {
    const bytes = this.utf16
      ? new TextEncoder().encode(this.utf16.decode(chunk, { stream: true }))
      : // A plain view, whatever subclass came in, keeps the readers' loops monomorphic.
        new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    let start = 0;
    for (let end = bytes.indexOf(this.lineEnd); end >= 0; end = bytes.indexOf(this.lineEnd, start)) {
      if (this.unfinished.length === 0) this.deliver(bytes, start, end);
      else {
        this.unfinished.append(bytes.subarray(0, end));
        const whole = this.unfinished.take();
        this.deliver(whole, 0, whole.length);
      }
      start = end + 1;
    }
    this.checkLength(this.unfinished.length + bytes.length - start);
    this.unfinished.append(bytes.subarray(start));
  }

  private deliver(bytes: Uint8Array, start: number, end: number): void {
    this.checkLength(end - start);
    while (end > start && bytes[end - 1] === CR) end--;
    // A byte-order mark may begin any line, since files are joined end to end.
    if (end - start >= 3 && bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
    const { line } = this;
    line.bytes = bytes;
    line.start = start;
    line.length = end - start;
    line.ordinal++;
    this.onLine(line);
  }

  private checkLength(length: number): void {
    if (length <= MAX_LINE_BYTES) return;
    throw new InputError(
      `${this.sourceName}, line ${this.line.ordinal + 1}: the line is longer than ${MAX_LINE_BYTES} bytes, so the file is damaged or is not text.`,
    );
  }
}
