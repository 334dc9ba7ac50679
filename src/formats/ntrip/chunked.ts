import { concatenate } from '../bytes';
import { InputError } from '../input-error';
import { byteText, joined, textBytes } from './text';

const MAX_SIZE_LINE_BYTES = 256;
const SIZE_LINE = /^(?:\r\n)?([\da-f]{1,8}) *(?:;[ -~]*)?\r\n/i;
const START_OF_SIZE_LINE = /^(?:\r\n?)?(?:[\da-f]{1,8} *(?:;[ -~]*)?\r?)?$/i;

/** One chunk of HTTP's chunked transfer coding (RFC 9112, 7.1). An empty one ends the body. */
export const chunkOf = (bytes: Uint8Array): Uint8Array =>
  concatenate([textBytes(`${bytes.length.toString(16)}\r\n`), bytes, textBytes('\r\n')]);

/**
 * Removes the chunked transfer coding from a body that begins with it, and passes any other through. The bytes decide
 * rather than the header, since relays add and drop the one without the other.
 */
export class Dechunker {
  private state: 'unknown' | 'plain' | 'chunked' | 'ended' = 'unknown';
  private pending: Uint8Array = new Uint8Array();
  private leftInChunk = 0;

  /** The closing chunk has come. */
  get ended(): boolean {
    return this.state === 'ended';
  }

  *push(bytes: Uint8Array): Generator<Uint8Array> {
    let rest = joined(this.pending, bytes);
    this.pending = new Uint8Array();
    while (rest.length > 0 && this.state !== 'ended') {
      if (this.state === 'plain') return yield rest;
      if (this.leftInChunk > 0) {
        const data = rest.subarray(0, this.leftInChunk);
        this.leftInChunk -= data.length;
        rest = rest.subarray(data.length);
        yield data;
        continue;
      }
      const text = byteText(rest.subarray(0, MAX_SIZE_LINE_BYTES));
      const line = SIZE_LINE.exec(text);
      if (line) {
        this.leftInChunk = parseInt(line[1], 16);
        this.state = this.leftInChunk > 0 ? 'chunked' : 'ended';
        rest = rest.subarray(line[0].length);
      } else if (rest.length < MAX_SIZE_LINE_BYTES && START_OF_SIZE_LINE.test(text)) {
        this.pending = rest;
        return;
      } else if (this.state === 'unknown') {
        this.state = 'plain';
      } else {
        throw new InputError('Its chunked transfer broke off where the size of a chunk should be.');
      }
    }
  }
}
