import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { replaySession } from '../../src/app/replay';
import { play, receiverRecording } from '../../src/links/recording';
import { openDatabase } from '../../src/store/database';
import { SessionStore } from '../../src/store/sessions';
import { GALWAY_ROVER, galwayCorrections, galwayRoverBytes } from '../support/galway';
import { dataPath, itNeeds } from '../support/needs';
import {
  runTrigpoint,
  startCaster,
  startSerialPort,
  startTrigpoint,
  temporaryFolder,
  until,
} from '../support/programs';

const shared = mkdtempSync(join(tmpdir(), 'trigpoint-'));
afterAll(() => rmSync(shared, { recursive: true }));
let made;
const corrections = () => (made ??= galwayCorrections(shared));

/** About the first four minutes of the Galway log. */
function shortLog() {
  const path = join(temporaryFolder(), 'rover.ubx');
  writeFileSync(path, galwayRoverBytes(500_000));
  return path;
}

function storeAt(path) {
  const database = openDatabase(path, { mustExist: true });
  onTestFinished(() => void database.close());
  return new SessionStore(database);
}

const rows = ({ stdout }) => stdout.split('\n').slice(1, -1);
const rover = (receiver, from, ...rest) => ['rover', '--receiver', receiver, '--corrections', from, ...rest];

describe('rover on two files', () => {
  itNeeds('data')('prints the rows of solve at full speed, and replays them without the files', async () => {
    const [log, file, db] = [dataPath(GALWAY_ROVER), await corrections(), join(temporaryFolder(), 'survey.db')];
    const options = ['--antenna-height', '1.5', '--nav', dataPath('galway/glw1277m.18n')];
    const solved = await runTrigpoint(['solve', '--corrections', file, ...options, log]);
    const sources = [log, file].map((path) => `file:${path}?speed=max`);
    const roved = await runTrigpoint(rover(...sources, ...options, '--db', db, '--job', 'Quay wall'));
    expect(roved.code, roved.stderr).toBe(0);
    expect(rows(solved).length).toBeGreaterThan(1080);
    expect(solved.stdout).toContain(',fixed,');
    expect(roved.stdout).toBe(solved.stdout);
    expect((await runTrigpoint(['replay', '--db', db])).stdout).toBe(solved.stdout);
    expect(storeAt(db).list()).toMatchObject([
      { jobName: 'Quay wall', outcome: 'finished', simulated: false, epochs: rows(solved).length },
    ]);
  });

  itNeeds('data')('prints the same rows when paced, though the corrections start 38 minutes earlier', async () => {
    const [log, file] = [shortLog(), await corrections()];
    const solved = await runTrigpoint(['solve', '--corrections', file, log]);
    const roved = await runTrigpoint(rover(`file:${log}?speed=200`, `file:${file}`));
    expect(rows(solved).length).toBeGreaterThan(200);
    expect(roved).toMatchObject({ code: 0, stdout: solved.stdout });
  });
});

describe('rover on a serial port and a caster', () => {
  itNeeds('data', 'socat')('stores every byte, and a replay gives exactly the stored solutions', async () => {
    const [log, db] = [shortLog(), join(temporaryFolder(), 'survey.db')];
    const replay = ['--replay', await corrections(), '--speed', '40', '--from', '2018-10-04T12:38:00'];
    const [caster, port] = [await startCaster(['--mount', 'GLW', ...replay]), await startSerialPort()];
    const program = startTrigpoint(
      rover(`serial:${port.path}`, `ntrip://ann:s3cret@127.0.0.1:${caster.port}/GLW`, '--db', db),
    );
    await program.printed(/Connected to the serial port/);
    await program.printed(/Connected to the mountpoint/);
    const recording = receiverRecording(log, () => undefined);
    for await (const bytes of play(recording, 40, new AbortController().signal)) await port.write(bytes);

    const store = storeAt(db);
    const [{ id }] = store.list();
    const logged = () =>
      Buffer.concat([...store.rawLog(id)].filter(({ link }) => link === 'receiver').map(({ bytes }) => bytes));
    await until(() => logged().length >= readFileSync(log).length);
    const live = await program.stop('SIGINT');
    expect(live.code, live.stderr).toBe(0);
    expect(logged().equals(readFileSync(log))).toBe(true);
    expect(store.summary(id)).toMatchObject({ outcome: 'stopped', epochs: rows(live).length });
    expect(rows(live).filter((row) => /,(float|fixed),/.test(row)).length).toBeGreaterThan(50);

    const replayed = (await Array.fromAsync(replaySession(store, id))).flatMap(({ solution }) => solution ?? []);
    expect(replayed).toEqual([...store.solutions(id)]);
    expect((await runTrigpoint(['replay', '--db', db, '--session', id.slice(0, 8)])).stdout).toBe(live.stdout);
    const written = [db, `${db}-wal`].filter(existsSync).map((path) => readFileSync(path, 'latin1'));
    expect([live.stderr, ...written].some((text) => text.includes('s3cret'))).toBe(false);
  });

  itNeeds('data')('exits on an unknown mountpoint', async () => {
    const { port } = await startCaster(['--mount', 'GLW', '--replay', await corrections()]);
    const { code, stderr } = await runTrigpoint(rover(`file:${shortLog()}`, `ntrip://127.0.0.1:${port}/glw`));
    expect(code).toBe(1);
    expect(stderr).toMatch(/has no mountpoint "glw"/);
  });
});

describe('rover on the demo', () => {
  it('fixes, says that it is simulated, and has stored every printed row when it is killed', async () => {
    const db = join(temporaryFolder(), 'survey.db');
    const program = startTrigpoint(rover('demo:?speed=max', 'demo:', '--db', db));
    await program.printed(/,fixed,/);
    const live = await program.stop('SIGKILL');
    expect(live.stderr).toMatch(/simulated/);
    const [summary] = storeAt(db).list();
    expect(summary).toMatchObject({ simulated: true });
    expect(summary.outcome).toBeUndefined();
    expect(summary.epochs).toBeGreaterThanOrEqual(rows(live).length);
    expect(rows(await runTrigpoint(['replay', '--db', db])).slice(0, rows(live).length)).toEqual(rows(live));
  });
});

it.each([
  [rover('demo:', 'file:none'), /demo cannot be mixed/],
  [rover('file:none.ubx', 'file:none'), /none\.ubx does not exist/],
  [rover('demo:', 'demo:', '--job', 'A'), /--job needs --db/],
  [['replay', '--db', 'none.db'], /none\.db does not exist/],
  [['caster', '--port', '0', '--mount', 'A', '--replay', import.meta.filename], /holds no Trigpoint corrections/],
  [['caster', '--port', '0', '--mount', 'A', '--replay', 'none', '--from', 'noon'], /not a GPS time/],
])('refuses %j in a sentence', async (args, message) => {
  const { code, stdout, stderr } = await runTrigpoint(args, { cwd: temporaryFolder() });
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(message);
  expect(stderr.trim()).not.toContain('\n');
});
