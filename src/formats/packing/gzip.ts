import { PullingCodec, type Reading, type Sink } from './codec';
import { Inflater } from './inflater';

const MAGIC = Uint8Array.of(0x1f, 0x8b);

/** gzip (RFC 1952), of one member or several. */
export class GzipCodec extends PullingCodec {
  private readonly inflater: Inflater;
  private isInMember: boolean;

  /** With an inflater from `mark`, the input begins at that place. */
  constructor(
    private readonly sink: Sink,
    marked?: Inflater,
  ) {
    super();
    this.inflater = new Inflater(marked ?? 'gzip');
    this.isInMember = marked !== undefined;
  }

  mark(): Inflater | undefined {
    return this.isInMember ? new Inflater(this.inflater) : undefined;
  }

  protected *read(): Reading<void> {
    const unpacked = (bytes: Uint8Array): void => this.sink.push(bytes);
    const { inflater } = this;
    for (;;) {
      while (this.isInMember) {
        this.skip(inflater.push(yield* this.peek(), unpacked));
        this.isWhole = inflater.ended;
        this.isInMember = !inflater.ended;
      }
      // Zeros after a member are harmless. Anything else may be a member whose header was damaged.
      while ((yield* this.peek())[0] === 0) {
        const bytes = yield* this.peek();
        const other = bytes.findIndex((byte) => byte !== 0);
        this.skip(other < 0 ? bytes.length : other);
      }
      this.isWhole = false;
      const [first, second] = yield* this.take(MAGIC.length);
      if (first !== MAGIC[0] || second !== MAGIC[1]) return;
      inflater.reset();
      inflater.push(MAGIC, unpacked);
      this.isInMember = true;
    }
  }
}
