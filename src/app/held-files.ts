import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { appendFile, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../formats/input-error';

/** A file on this computer's disk, and what the user calls it. */
export interface NamedFile {
  readonly name: string;
  readonly path: string;
}

/**
 * Files on their way between the interface and the back end. A page knows no paths and a call is small, so they pass
 * in pieces through a private temporary folder. The user's name for a file is never part of its path.
 */
export class HeldFiles {
  private folder?: string;
  private readonly files = new Map<string, NamedFile>();

  /** A place for a file that does not exist yet. */
  reserve(name: string): NamedFile & { readonly id: string } {
    const id = randomUUID();
    try {
      this.folder ??= mkdtempSync(join(tmpdir(), 'trigpoint-'));
      // Some systems clear old temporary folders while their programs still run.
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    } catch (error) {
      throw cannotHold(name, error);
    }
    const file = { name, path: join(this.folder, id) };
    this.files.set(id, file);
    return { ...file, id };
  }

  get(id: string): NamedFile {
    const file = this.files.get(id);
    if (!file) throw new InputError('Trigpoint no longer holds that file. Choose it again.');
    return file;
  }

  async append(id: string, bytes: Uint8Array): Promise<void> {
    const { name, path } = this.get(id);
    try {
      await appendFile(path, bytes);
    } catch (error) {
      await this.release(id);
      throw cannotHold(name, error);
    }
  }

  /** Fewer bytes than `length` come only at the end. */
  async read(id: string, offset: number, length: number): Promise<Buffer> {
    const file = await open(this.get(id).path);
    try {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, offset);
      return buffer.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  }

  /** For a file that is needed after the call that names it. Deleting it is then the taker's job. */
  take(id: string): NamedFile {
    const file = this.get(id);
    this.files.delete(id);
    return file;
  }

  async release(id: string): Promise<void> {
    if (this.files.has(id)) await rm(this.take(id).path, { force: true });
  }

  close(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
  }
}

const cannotHold = (name: string, error: unknown): InputError =>
  new InputError(
    `${name} could not be copied to the temporary folder ${tmpdir()} (${(error as NodeJS.ErrnoException).code}). Check that its disk is not full.`,
  );

/** Puts the user's names for files into a sentence that was written about their paths. */
export const withNames = (sentence: string, files: readonly NamedFile[]): string =>
  files.reduce((text, { name, path }) => text.replaceAll(path, () => name), sentence);
