import { ByteQueue } from '../byte-queue';
import type { Decoder } from '../decoder';
import { KIND_HEAD_BYTES, wrongKind } from '../file-kind';
import { InputError } from '../input-error';
import { onlyOne } from '../packing/choice';
import { Unpacker } from '../unpack';
import { decodeText } from './encoding';
import { type Line, LineFault } from './line';
import { LineSplitter } from './line-splitter';

/** Takes a sentence about damage that was survived. */
export type Warn = (text: string) => void;

/** For a caller with nowhere to show warnings: damage is then an error, so that it is never silent. */
export const refuse: Warn = (text) => {
  throw new InputError(text);
};

export interface TextFormat {
  /** With its article: "an SP3 orbit file". */
  readonly name: string;
  /** Matches the beginning of the text. */
  readonly signature: RegExp;
  /** Unpacked. For a format whose values are all kept in memory. */
  readonly mostMiB?: number;
}

export const hasSignature = (format: TextFormat, head: Uint8Array): boolean =>
  format.signature.test(decodeText(head.subarray(0, KIND_HEAD_BYTES)));

/** What the readers of line-based files share: unpacking, checking the kind of file, lines, and naming a fault's place. */
export abstract class TextFileDecoder<Value> implements Decoder<Value> {
  private readonly unpacker: Unpacker;
  private readonly splitter: LineSplitter;
  private head: ByteQueue | undefined = new ByteQueue();
  private byteCount = 0;
  private values: Value[] = [];

  protected constructor(
    protected readonly sourceName: string,
    private readonly format: TextFormat,
  ) {
    this.unpacker = new Unpacker(
      sourceName,
      onlyOne(sourceName, { name: format.name, fits: (head) => hasSignature(format, head) }),
    );
    this.splitter = new LineSplitter(sourceName, (line) => this.readOrRefuse(line));
  }

  /** A `LineFault` thrown from here refuses the file. */
  protected abstract read(line: Line): void;
  protected abstract finish(): void;
  protected abstract warn(text: string): void;

  push(bytes: Uint8Array): Value[] {
    for (const chunk of this.unpacker.push(bytes)) this.pushUnpacked(chunk);
    return this.takeValues();
  }

  end(): Value[] {
    for (const chunk of this.unpacker.end()) this.pushUnpacked(chunk);
    if (this.head) this.begin(this.head.take());
    this.splitter.end();
    this.finish();
    if (this.unpacker.warning) this.warn(this.unpacker.warning);
    return this.takeValues();
  }

  protected emit(value: Value): void {
    this.values.push(value);
  }

  private takeValues(): Value[] {
    const { values } = this;
    this.values = [];
    return values;
  }

  private pushUnpacked(bytes: Uint8Array): void {
    const { name, mostMiB = Infinity } = this.format;
    if ((this.byteCount += bytes.length) > mostMiB * 2 ** 20 && !this.head) {
      throw new InputError(`${this.sourceName} is larger than ${mostMiB} MiB, the limit for ${name}.`);
    }
    if (!this.head) return this.splitter.push(bytes);
    this.head.append(bytes);
    if (this.head.length >= KIND_HEAD_BYTES) this.begin(this.head.take());
  }

  private begin(head: Uint8Array): void {
    if (!hasSignature(this.format, head)) throw wrongKind(this.sourceName, head, this.format.name);
    this.head = undefined;
    this.splitter.push(head);
  }

  private readOrRefuse(line: Line): void {
    try {
      this.read(line);
    } catch (error) {
      if (!(error instanceof LineFault)) throw error;
      // A last line that breaks off leaves its record open, which `finish` reports.
      if (line.terminated) throw new InputError(`${this.sourceName}, line ${line.ordinal}: ${error.message}.`);
    }
  }
}
