// Uses the Trigpoint that is installed in the current folder, on the real data in the folder given.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const TRIGPOINT = 'node_modules/.bin/trigpoint';
const LIMIT = { timeout: 120_000 };
/** The published position of the Paris station MLVL, which is the rover here. */
const KNOWN_ECEF = [4201577.209, 189859.856, 4779064.567];

const paris = (name) => join(process.argv[2], 'paris', name);
const run = (...args) => execFileSync(TRIGPOINT, args, { ...LIMIT, encoding: 'utf8', stdio: 'pipe' });

/** Gives the number of epochs. */
function requireRightFixes(csv) {
  const [header, ...rows] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const cell = (row, name) => row[header.indexOf(name)];
  const fixes = rows.filter((row) => cell(row, 'status') === 'fixed');
  assert(fixes.length > rows.length / 2, `only ${fixes.length} of ${rows.length} epochs are fixed`);
  for (const row of fixes) {
    const errorM = Math.hypot(...['x_m', 'y_m', 'z_m'].map((name, axis) => cell(row, name) - KNOWN_ECEF[axis]));
    assert(errorM < 0.2, `a fix is ${errorM} m off`);
  }
  return rows.length;
}

async function requireInterface(address, epochs) {
  const get = async (url, options) => {
    const response = await fetch(new URL(url, address), options);
    assert.equal(response.status, 200, url);
    return response;
  };
  const call = async (name) => {
    const reply = await (await get(`api/${name}`, { method: 'POST' })).json();
    assert(reply.ok, reply.error);
    return reply.result;
  };
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await get('.')).text());
  assert.match(await (await get(script)).text(), /listSessions|startDemo/);
  assert.deepEqual(
    (await call('listSessions')).map((session) => session.epochs),
    [epochs],
  );
}

const antex = ['--antex', join(process.argv[2], 'antennas', 'igs05.atx')];
const network = ['--stations', paris('stations.csv'), '--nav', paris('mlvl021v.18n'), '--out', 'corrections'];
run('network', ...network, ...antex, ...['smne021v.18o', 'ct54021v.18o', 'ct55021v.18o'].map(paris));

const rover = paris('mlvl021v.18o');
requireRightFixes(run('solve', '--corrections', 'corrections', ...antex, rover));
const sources = ['--receiver', `file:${rover}?speed=max`, '--corrections', 'file:corrections?speed=max'];
const epochs = requireRightFixes(run('rover', ...sources, ...antex, '--db', 'survey.db'));

const server = spawn(TRIGPOINT, ['serve', '--db', 'survey.db'], { ...LIMIT, stdio: ['ignore', 'pipe', 'inherit'] });
const exited = once(server, 'exit');
try {
  const { value: address } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
  assert(address, 'serve printed no address');
  await requireInterface(address, epochs);
} finally {
  server.kill();
}
assert.deepEqual(await exited, [0, null]);
