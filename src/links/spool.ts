import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../formats/input-error';

/** Of each section, in characters. */
const MOST_HELD = 1 << 15;

interface Section {
  /** Where its earlier parts lie in the file. */
  readonly parts: { readonly start: number; readonly length: number }[];
  held: string;
}

/** Text that is written in any order of its sections and read in their order. A temporary file takes all but the ends. */
export class Spool {
  private readonly sections = new Map<number, Section>();
  private folder?: string;
  private file?: number;
  private length = 0;

  add(number: number, text: string): void {
    let section = this.sections.get(number);
    if (!section) this.sections.set(number, (section = { parts: [], held: '' }));
    section.held += text;
    if (section.held.length > MOST_HELD) this.putAside(section);
  }

  *chunks(): Generator<string> {
    let room = Buffer.alloc(0);
    for (const [, { parts, held }] of [...this.sections].sort(([a], [b]) => a - b)) {
      for (const { start, length } of parts) {
        if (room.length < length) room = Buffer.alloc(2 * length);
        const bytes = room.subarray(0, length);
        if (this.file === undefined || readSync(this.file, bytes, 0, length, start) < length) {
          throw new InputError(`A temporary file in ${tmpdir()} was cut short. Try again.`);
        }
        yield bytes.toString();
      }
      yield held;
    }
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }

  private putAside(section: Section): void {
    const length = Buffer.byteLength(section.held);
    try {
      this.folder ??= mkdtempSync(join(tmpdir(), 'trigpoint-'));
      this.file ??= openSync(join(this.folder, 'spool'), 'a+');
      writeFileSync(this.file, section.held);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw new InputError(
        `The temporary folder ${tmpdir()} cannot be written (${code}). Check that its disk is not full.`,
      );
    }
    section.parts.push({ start: this.length, length });
    section.held = '';
    this.length += length;
  }
}
