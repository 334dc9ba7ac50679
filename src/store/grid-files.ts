import { createHash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '../formats/input-error';
import type { GridFile } from '../survey/job';
import type { Database } from './database';
import { inTransaction } from './transaction';

/** Geoids and shift grids, each kept once by its content. */
export class GridFileStore {
  constructor(private readonly database: Database) {}

  add(name: string, bytes: Uint8Array): GridFile {
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    const insert = this.database.prepare('INSERT OR IGNORE INTO grid_files VALUES (?, ?)');
    const packed = gzipSync(bytes, { level: 1 });
    inTransaction(this.database, () => insert.run(sha256, packed));
    return { name, sha256 };
  }

  read({ name, sha256 }: GridFile): Uint8Array {
    const query = this.database.prepare<[string], Buffer>('SELECT bytes_gzip FROM grid_files WHERE sha256 = ?');
    const packed = query.pluck().get(sha256);
    if (!packed) throw new InputError(`The database does not hold the grid ${name}. Choose that file again.`);
    return gunzipSync(packed);
  }
}
