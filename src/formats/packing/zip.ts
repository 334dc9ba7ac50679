import { Unzip, type UnzipFile, UnzipInflate } from 'fflate';
import { Checksum, CHECKSUM_MISMATCH, RecentInput, wordAt } from './checksum';
import type { Codec, Sink } from './codec';

/** Folders, and what macOS and Windows add to an archive unasked. */
const NOT_DATA = /\/$|^__MACOSX\/|(^|\/)(\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini)$/;
const STORED = 0;
const DEFLATED = 8;
/** The record that closes an archive, after the directory that repeats each file's checksum. */
const END_OF_DIRECTORY = 0x06054b50;

/** A zip archive of one file. With more there is no telling which is meant. */
export class ZipCodec implements Codec {
  private readonly unzip = new Unzip((file) => this.open(file));
  private readonly checksum = new Checksum();
  private readonly recent = new RecentInput();
  private name?: string;
  private started = false;

  constructor(private readonly sink: Sink) {
    this.unzip.register(UnzipInflate);
  }

  push(block: Uint8Array): void {
    if (!this.started && block[6] & 1) throw new Error('it is locked with a password');
    this.started = true;
    this.recent.add(block);
    this.unzip.push(block);
  }

  end(): boolean {
    const tail = this.recent.bytes();
    const holds = (word: number): boolean => tail.some((_, at) => wordAt(tail, at) === word);
    if (!holds(END_OF_DIRECTORY)) return false;
    if (this.name === undefined) throw new Error('it holds no file');
    if (!holds(this.checksum.crc)) throw new Error(CHECKSUM_MISMATCH);
    return true;
  }

  private open(file: UnzipFile): void {
    if (NOT_DATA.test(file.name)) return;
    if (this.name !== undefined) {
      throw new Error(`it holds several files (${this.name}, ${file.name}), so unpack it and give the one you mean`);
    }
    if (file.compression !== STORED && file.compression !== DEFLATED) {
      throw new Error('its method of compression is not the usual one, so unpack it first');
    }
    this.name = file.name;
    file.ondata = (error, bytes) => {
      if (error) throw error;
      this.checksum.add(bytes);
      this.sink(bytes);
    };
    file.start();
  }
}
