import { PullingCodec, type Reading, type Sink } from './codec';
import { Inflater } from './inflater';

const MAGIC = Uint8Array.of(0x1f, 0x8b);

/** gzip (RFC 1952), of one member or several. */
export class GzipCodec extends PullingCodec {
  constructor(private readonly sink: Sink) {
    super();
  }

  protected *read(): Reading<void> {
    const unpacked = (bytes: Uint8Array): void => this.sink.push(bytes);
    const inflater = new Inflater('gzip');
    for (;;) {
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
      while (!inflater.ended) this.skip(inflater.push(yield* this.peek(), unpacked));
      this.isWhole = true;
    }
  }
}
