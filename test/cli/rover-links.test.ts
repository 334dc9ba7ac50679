import { spawnSync } from 'node:child_process';
import { chmodSync, realpathSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { itNeeds } from '../support/needs';
import {
  runTrigpoint,
  startProgram,
  startSerialPort,
  startTrigpoint,
  temporaryFolder,
  until,
} from '../support/programs';
import { GGA, onSerialPort, ublox } from '../support/receivers';
import { tcp } from '../support/sessions';

itNeeds('socat')('finds the baud rate and switches on raw messages when asked', async () => {
  const receiver = ublox({ version: ['PROTVER=20.30', 'MOD=NEO-M8P-2'], messages: [0x0215, 0x0213] });
  const { path } = await onSerialPort(receiver);
  const program = startTrigpoint([
    'rover',
    '--receiver',
    `serial:${path}?baud=auto`,
    '--corrections',
    'none:',
    '--enable-raw',
  ]);
  await program.printed(/at 115200 baud[^]*The u-blox NEO-M8P-2 has switched on RXM-RAWX/);
});

it('names the link that is at fault', async () => {
  const receiver = await tcp((socket) => socket.write(GGA.repeat(300)));
  const program = startTrigpoint([
    'rover',
    '--receiver',
    receiver,
    '--corrections',
    `serial:${temporaryFolder()}/radio`,
  ]);
  await program.printed(/^warning: receiver: .*only NMEA/m);
  await program.printed(/^warning: corrections: The serial port \S+ does not exist/m);
});

itNeeds('socat', 'unshare')('says how to get permission for a port', async ({ skip }) => {
  const { path } = await startSerialPort();
  chmodSync(realpathSync(path), 0);
  // Root may open anything, but not from inside a user namespace of its own.
  const asUser = process.getuid() === 0 ? ['unshare', '--user'] : ['env'];
  if (spawnSync(asUser[0], [...asUser.slice(1), 'true']).status !== 0) skip('root cannot give up its rights here');
  const rover = [
    join(import.meta.dirname, '../../bin/trigpoint'),
    'rover',
    '--receiver',
    `serial:${path}`,
    '--corrections',
    'none:',
  ];
  await startProgram(asUser[0], [...asUser.slice(1), process.execPath, ...rover]).printed(
    /may not be opened by this user.*usermod -aG dialout/,
  );
});

it('serves its rows as NMEA', async () => {
  const program = startTrigpoint([
    'rover',
    '--receiver',
    'demo:?speed=50',
    '--corrections',
    'demo:',
    '--nmea-port',
    '0',
  ]);
  const [, port] = await program.printed(/Serving NMEA at 127\.0\.0\.1:(\d+)/);
  let heard = '';
  const client = connect(Number(port), '127.0.0.1')
    .on('data', (bytes) => (heard += bytes))
    .on('error', () => undefined);
  onTestFinished(() => void client.destroy());
  await until(() =>
    /\$GNGGA,[\d.]+,3\d{3}\.\d{7},S,11\d{3}\.\d{7},E,8,.*\r\n\$GNGST.*\r\n\$GNRMC.*,S\*\w\w\r\n/.test(heard),
  );
  expect(await program.stop()).toMatchObject({ code: 0 });
});

const CASTER = 'ntrip://ann:s3cret@127.0.0.1/NET';
it.each([
  [['rover', '--receiver', 'none:', '--corrections', CASTER], /not a receiver/],
  [['rover', '--receiver', 'demo:', '--corrections', 'demo:', `--corections=${CASTER}`], /unknown option/],
  [['solve', '--corrections', CASTER, import.meta.filename], /^trigpoint: /],
  [['convert', '--db', CASTER, '--obs', 'a.obs', 'a.ubx'], /either a log to convert, or --db/],
  [['replay', '--db', CASTER], /ann@127.0.0.1\/NET does not exist/],
])('refuses %j without repeating the password', async (args, message) => {
  const { code, stdout, stderr } = await runTrigpoint(args, { cwd: temporaryFolder() });
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stdout + stderr).not.toContain('s3cret');
});
