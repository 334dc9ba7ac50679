import Sqlite from 'better-sqlite3';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/formats/input-error';
import { explainDatabaseError, openDatabase } from '../../src/store/database';
import { inTransaction } from '../../src/store/transaction';
import { temporaryFolder } from '../support/programs';

const FIRST = 'CREATE TABLE marks (name TEXT)';
const SECOND = 'ALTER TABLE marks ADD COLUMN code TEXT';

function filled(migrations = [FIRST]) {
  const path = join(temporaryFolder(), 'survey.db');
  const database = openDatabase(path, { migrations });
  database.exec(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5000)
    INSERT INTO marks (name) SELECT 'mark ' || i FROM n`);
  database.close();
  return path;
}

function expectRefusedUnchanged(path, message, migrations = [FIRST]) {
  const before = readFileSync(path);
  expect(() => openDatabase(path, { migrations })).toThrow(InputError);
  expect(() => openDatabase(path, { migrations })).toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
  expect(readdirSync(dirname(path))).toEqual(['survey.db']);
}

describe('openDatabase', () => {
  it('creates a database with durable commits, and its folder', () => {
    const path = join(temporaryFolder(), 'new', 'survey.db');
    const database = openDatabase(path);
    const pragma = (name) => database.pragma(name, { simple: true });
    expect(['journal_mode', 'synchronous', 'foreign_keys'].map(pragma)).toEqual(['wal', 2, 1]);
    database.close();
    expect(readFileSync(path).toString('latin1', 68, 72)).toBe('Trig');
  });

  it('keeps a backup of the old version when it migrates', () => {
    const path = filled();
    const database = openDatabase(path, { migrations: [FIRST, SECOND] });
    expect(database.prepare('SELECT * FROM marks').get()).toEqual({ name: 'mark 1', code: null });
    database.close();
    const backup = openDatabase(`${path}.v1.backup`, { migrations: [FIRST] });
    expect(backup.prepare('SELECT * FROM marks').all()).toHaveLength(5000);
    backup.close();
  });

  it('stays at the old version when a migration fails', () => {
    const path = filled();
    const migrations = [FIRST, SECOND, 'DELETE FROM marks', 'NOT SQL'];
    expect(() => openDatabase(path, { migrations })).toThrow(/could not be backed up and converted.*syntax error/);
    const database = openDatabase(path, { migrations: [FIRST] });
    const marks = database.prepare('SELECT * FROM marks').all();
    expect([marks.length, marks[0]]).toEqual([5000, { name: 'mark 1' }]);
    database.close();
  });

  it('refuses a newer release’s database', () => expectRefusedUnchanged(filled([FIRST, SECOND]), /newer release/));

  it('refuses another program’s database, and a file that is no database', () => {
    const path = join(temporaryFolder(), 'survey.db');
    new Sqlite(path).exec(FIRST).close();
    expectRefusedUnchanged(path, /not a Trigpoint database/);
    writeFileSync(path, 'name,x_m,y_m,z_m\n'.repeat(100));
    expectRefusedUnchanged(path, /not a Trigpoint database/);
  });

  it('refuses a database that is cut short or overwritten', () => {
    const path = filled();
    const whole = readFileSync(path);
    writeFileSync(path, whole.subarray(0, whole.length / 2));
    expectRefusedUnchanged(path, /damaged/);
    writeFileSync(path, whole.fill(0xff, 5 * 4096, 6 * 4096));
    expectRefusedUnchanged(path, /damaged/);
  });

  it('opens a database with the log that a crash left, and with tables of the user’s own', () => {
    const [database, path] = [openDatabase(filled(), { migrations: [FIRST] }), join(temporaryFolder(), 'crashed.db')];
    database.exec("CREATE TABLE own (note TEXT); INSERT INTO marks VALUES ('last')");
    for (const suffix of ['', '-wal']) copyFileSync(database.name + suffix, path + suffix);
    database.close();
    const recovered = openDatabase(path, { migrations: [FIRST] });
    expect(recovered.prepare('SELECT count(*) FROM marks').pluck().get()).toBe(5001);
    recovered.close();
  });

  it('names a missing file and a folder', () => {
    const folder = temporaryFolder();
    expect(() => openDatabase(join(folder, 'none.db'), { mustExist: true })).toThrow(/none\.db does not exist/);
    expect(() => openDatabase(folder)).toThrow(/is a folder/);
    expect(() => openDatabase('')).toThrow(/name .* is empty/);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('names the lock of another program', () => {
    const path = filled();
    const [database, other] = [openDatabase(path, { migrations: [FIRST] }), new Sqlite(path).exec('BEGIN IMMEDIATE')];
    database.pragma('busy_timeout = 0');
    expect(() => inTransaction(database, () => undefined)).toThrow(`Another program has locked the database ${path}`);
    for (const each of [other, database]) each.close();
  });

  it('explains a full disk', () => {
    const database = openDatabase(filled(), { migrations: [FIRST] });
    database.pragma('max_page_count = 1');
    const fill = () => {
      try {
        database.exec('INSERT INTO marks SELECT * FROM marks');
      } catch (error) {
        throw explainDatabaseError(error, 'survey.db');
      }
    };
    expect(fill).toThrow(/disk that holds survey\.db is full/);
    database.close();
  });
});
