// RTKLIB's caster listens on every interface, so it and the client run in a network namespace that has only loopback.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { openDatabase } from '../../src/store/database';
import { SessionStore } from '../../src/store/sessions';
import { dataPath, itNeeds } from '../support/needs';
import { startProgram, temporaryFolder, until } from '../support/programs';

const TRIGPOINT = join(import.meta.dirname, '../../bin/trigpoint');
const ISOLATED = ['--map-root-user', '--net', 'sh', '-c'];
const NAME = "takes every byte from str2str's caster, and ends on its refusals";

itNeeds(
  'data',
  'str2str',
  'unshare',
  'nsenter',
  'ip',
)(NAME, async ({ skip }) => {
  if (spawnSync('unshare', [...ISOLATED, 'ip link set lo up']).status !== 0) {
    process.stderr.write(`Skipped "${NAME}": this system allows no network namespace\n`);
    skip();
  }
  const folder = temporaryFolder();
  const serve = 'ip link set lo up && exec str2str -out ntripc://ann:s3cret@:2101/BASE';
  const caster = startProgram('unshare', [...ISOLATED, serve], { cwd: folder });
  await caster.printed(/stream server start/);
  const rover = (login, mount, ...rest) =>
    startProgram('nsenter', [
      ...[
        '--target',
        String(caster.child.pid),
        '--user',
        '--net',
        '--preserve-credentials',
        process.execPath,
        TRIGPOINT,
      ],
      ...[
        'rover',
        '--receiver',
        `serial:${folder}/none`,
        '--corrections',
        `ntrip://${login}@127.0.0.1:2101/${mount}`,
        ...rest,
      ],
    ]);

  const path = join(folder, 'survey.db');
  const client = rover('ann:s3cret', 'BASE', '--db', path, '--position', '53.28,-9.06');
  await client.printed(/Connected to the mountpoint BASE/);
  const stream = readFileSync(dataPath('samples/rtcm3/legacy-1004-1012.rtcm3')).subarray(58);
  caster.child.stdin.write(stream);
  const database = openDatabase(path, { mustExist: true });
  onTestFinished(() => void database.close());
  const store = new SessionStore(database);
  const { id } = await until(() => store.list().find(({ rawBytes }) => rawBytes >= stream.length));
  expect(await client.stop()).toMatchObject({ code: 0 });
  expect(Buffer.concat([...store.rawLog(id)].map(({ bytes }) => bytes)).equals(stream)).toBe(true);

  expect(await rover('ann:wrong', 'BASE').exited).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/refused the login \(401\)/),
  });
  expect(await rover('ann:s3cret', 'OTHER').exited).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/has no mountpoint "OTHER"/),
  });
});
