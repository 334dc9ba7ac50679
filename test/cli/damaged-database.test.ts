import Sqlite from 'better-sqlite3';
import { spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { openBackEnd } from '../../src/app/back-end';
import { openDatabase } from '../../src/store/database';
import { saveJobFile } from '../../src/store/job-file';
import { MIGRATIONS } from '../../src/store/migrations';
import { SessionStore } from '../../src/store/sessions';
import { itNeeds } from '../support/needs';
import { runTrigpoint, startProgram, temporaryFolder } from '../support/programs';
import { surveyDatabase } from '../support/survey-database';

const TRIGPOINT = join(import.meta.dirname, '../../bin/trigpoint');
const DEMO = ['rover', '--receiver', 'demo:?speed=max', '--corrections', 'demo:?speed=max'];

function survey(points = 50) {
  const { path, database, add } = surveyDatabase();
  database.pragma('synchronous = OFF');
  for (let k = 0; k < points; k++) add({ name: `P${k}` });
  database.close();
  return path;
}

const rewrite = (change) => (path) => writeFileSync(path, change(readFileSync(path)));
const run = (sql) => (path) => new Sqlite(path).exec(`PRAGMA foreign_keys = OFF; ${sql}`).close();

/** Copies a database and its journal in the middle of a change, as a crash would leave them. */
function crashed(sql, journal, path, suffixes = ['', journal]) {
  const source = new Sqlite(join(temporaryFolder(), 'other.db'));
  const rows =
    'CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 9999) SELECT i FROM n';
  source.exec(`PRAGMA cache_size = 1; ${sql.replace('ROWS', rows)}`);
  for (const suffix of suffixes) copyFileSync(source.name + suffix, path + suffix);
  source.close();
}

const DAMAGE = [
  ['cut short', rewrite((bytes) => bytes.subarray(0, bytes.length / 2)), /is damaged/],
  ['with zeroed pages', rewrite((bytes) => bytes.fill(0, 8 * 4096, 12 * 4096)), /is damaged/],
  ['with a zeroed start', rewrite((bytes) => bytes.fill(0, 0, 512)), /its start is damaged/],
  ['that is text', rewrite(() => 'P1,100,200\n'.repeat(500)), /is not a Trigpoint database/],
  ['of another program', run('PRAGMA application_id = 0'), /is not a Trigpoint database/],
  [
    'of another program that crashed',
    (path) => crashed('ROWS; BEGIN; UPDATE t SET i = 7e9', '-journal', path),
    /is not a Trigpoint/,
  ],
  ['of a newer release', run(`PRAGMA user_version = ${MIGRATIONS.length + 1}`), /newer release/],
  ['without a table', run('DROP TABLE occupations'), /is damaged/],
  [
    'beside the log of another',
    (path) => crashed('PRAGMA journal_mode = WAL; ROWS', '-wal', path, ['-wal']),
    /survey\.db-wal belongs to/,
  ],
  [
    'that is empty beside its log',
    (path) => (crashed('PRAGMA journal_mode = WAL; ROWS', '-wal', path), writeFileSync(path, '')),
    /changes are still in .*survey\.db-wal/,
  ],
];

/** SQLite makes its index of the log, FILE-shm, anew from the log. */
function filesBeside(path) {
  const names = readdirSync(dirname(path)).filter((name) => !name.endsWith('-shm'));
  return names.map((name) => [name, readFileSync(join(dirname(path), name), 'base64')]);
}

async function commands() {
  const [points, job, out] = ['points.csv', 'site.trigjob', 'out'].map((name) => join(temporaryFolder(), name));
  writeFileSync(points, 'CP1,5000000,500000,10\n');
  await saveJobFile(survey(1), 'Site', job);
  return [
    ['serve'],
    DEMO,
    ['replay'],
    ['reprocess'],
    ['convert', '--obs', out],
    ['export', '--job', 'Site'],
    ['import', points, '--job', 'New', '--format', 'pnezd', '--crs', 'EPSG:32631'],
    ['export-job', '--job', 'Site', '--out', out],
    ['import-job', job],
  ];
}

// Each kind of damage meets one command, and each command some kind. A longer fuzz run has every pair.
it.each(DAMAGE.map((damage, index) => [...damage, index]))(
  'refuses a database %s in words, and leaves it as it is',
  async (_, damage, words, index) => {
    const [path, all] = [survey(), await commands()];
    damage(path);
    const before = filesBeside(path);
    for (const command of process.env.TRIGPOINT_FUZZ_RUNS ? all : [all[index % all.length]]) {
      const { code, stderr } = await runTrigpoint([...command, '--db', path]);
      expect([code, stderr], command[0]).toEqual([1, expect.stringMatching(words)]);
      expect(stderr).toContain(path);
      expect(filesBeside(path)).toEqual(before);
    }
  },
);

it('says on the screen that a value is damaged', async () => {
  const path = survey(1);
  const backEnd = openBackEnd(path);
  const other = new Sqlite(path);
  onTestFinished(() => (other.close(), backEnd.close()));
  other.exec("UPDATE sessions SET settings_json = '{\"mode'");
  expect(await backEnd.call('listSessions')).toEqual({
    ok: false,
    error: expect.stringContaining(`${path} is damaged`),
  });
});

/** Runs a script in which `trigpoint` is the built program, and `$1` a folder to mount a disk of its own on. */
function withOwnDisks(skip, script, ...args) {
  if (spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', temporaryFolder()]).status !== 0) {
    process.stderr.write('Skipped a test of a full or read-only disk: this system allows no mount namespace\n');
    skip();
  }
  const whole = `trigpoint() { "$NODE" "$TRIGPOINT" "$@"; }\n${script}`;
  const env = { ...process.env, NODE: process.execPath, TRIGPOINT };
  return startProgram('unshare', ['-rm', 'sh', '-c', whole, 'sh', temporaryFolder(), ...args], { env }).exited;
}

itNeeds('unshare')('refuses a read-only database before any work begins', async ({ skip }) => {
  const path = survey(1);
  const before = filesBeside(path);
  const script = 'mount --bind -o ro "$2" "$2" && trigpoint serve --db "$2"';
  expect(await withOwnDisks(skip, script, path)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`${path} is read-only`),
  });
  expect(filesBeside(path)).toEqual(before);
});

itNeeds('unshare')(
  'stops a session on a full disk, says so, and has stored every epoch that it showed',
  async ({ skip }) => {
    const kept = temporaryFolder();
    const script = `mount -t tmpfs -o size=900k none "$1"; trigpoint ${DEMO.join(' ')} --db "$1/a.db"; cp "$1"/* "$2"`;
    const { stdout, stderr } = await withOwnDisks(skip, script, kept);
    expect(stderr).toMatch(/The disk that holds .*a\.db is full\. What was stored is safe/);
    const database = openDatabase(join(kept, 'a.db'), { mustExist: true });
    onTestFinished(() => void database.close());
    const sessions = new SessionStore(database);
    const shown = stdout.trim().split('\n').length - 1;
    expect(shown).toBeGreaterThan(0);
    expect([...sessions.solutions(sessions.list()[0].id)]).toHaveLength(shown);
  },
);

itNeeds('unshare')('does not convert a database that there is no room to back up', async ({ skip }) => {
  const [path, kept] = [join(temporaryFolder(), 'old.db'), temporaryFolder()];
  openDatabase(path, { migrations: MIGRATIONS.slice(0, 2) })
    .exec("INSERT INTO products VALUES ('a', randomblob(500000))")
    .close();
  const script =
    'mount -t tmpfs -o size=900k none "$1"; cp "$2" "$1"; trigpoint serve --db "$1/old.db"; cp "$1"/* "$3"';
  const { stderr } = await withOwnDisks(skip, script, path, kept);
  expect(stderr).toMatch(/old\.db could not be backed up and converted.* is full/);
  expect(filesBeside(join(kept, 'old.db'))).toEqual(filesBeside(path));
});
