import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openBackEnd } from '../../src/app/back-end';
import { openDatabase } from '../../src/store/database';
import { SessionStore } from '../../src/store/sessions';
import { dataPath, itNeeds } from '../support/needs';
import { temporaryFolder, until } from '../support/programs';
import { listen, scriptedCaster } from '../support/servers';

const PASSWORD = 'p@ss:w/rd-9Zq';
const BASIC = Buffer.from(`ann:${PASSWORD}`).toString('base64');
const FORMS = [PASSWORD, encodeURIComponent(PASSWORD), BASIC, Buffer.from(PASSWORD).toString('base64')];

const scrambled = (bytes, key) => Buffer.from(bytes).map((byte) => byte ^ key);
const vaultWith = (key) => ({
  seal: async (secret) => Buffer.concat([Buffer.of(key), scrambled(secret, key)]),
  open: async (sealed) =>
    sealed[0] === key ? String(scrambled(sealed.subarray(1), key)) : Promise.reject(new Error()),
});

/** `said` is every reply and event that the interface was given. */
function open(folder, vault) {
  const backEnd = openBackEnd(join(folder, 'survey.db'), vault);
  const said = [];
  let closed;
  backEnd.subscribe((event) => said.push(event));
  const close = () => (closed ??= backEnd.close());
  onTestFinished(close);
  async function call(name, input) {
    const reply = await backEnd.call(name, input);
    said.push(reply);
    if (!reply.ok) throw new Error(reply.error);
    return reply.result;
  }
  return { call, close, said, live: () => said.findLast(({ kind }) => kind === 'live').live };
}

async function links(response = 'ICY 200 OK\r\n') {
  const { port, requests } = await scriptedCaster((socket) => socket.write(response));
  const login = { host: '127.0.0.1', port, tls: false, user: 'ann' };
  const receiver = { kind: 'tcp', host: '127.0.0.1', port: await listen(createServer()) };
  const profile = { name: 'Quay', receiver, corrections: { kind: 'ntrip', ...login, mount: 'NET' } };
  return { login, profile, requests };
}

describe('a saved connection', () => {
  it('comes back after a restart with its sealed password, and gives the engine its choices', async () => {
    const [folder, { login, profile, requests }] = [temporaryFolder(), await links()];
    const chosen = { ...profile, motion: 'static', bands: 'L1', systems: ['G', 'E'] };
    const first = open(folder, vaultWith(7));
    await first.call('saveConnection', { profile: chosen, password: PASSWORD });
    await first.close();

    const { call } = open(folder, vaultWith(7));
    const { saved, storesPasswords } = await call('listConnections');
    expect([saved, storesPasswords]).toMatchObject([[chosen], true]);
    await call('connect', { profile: saved[0] });
    expect((await until(() => requests[0])).text).toContain(BASIC);
    expect(await call('listSessions')).toMatchObject([
      { settings: { motion: 'static', bands: 'L1', systems: ['G', 'E'] } },
    ]);

    expect(await call('hasPassword', { ...login, host: 'localhost' })).toBe(false);
    await call('deleteConnection', { name: 'Quay' });
    expect([(await call('listConnections')).saved, await call('hasPassword', login)]).toEqual([[], false]);
  });

  itNeeds('data')("keeps the files for CLAS, and takes corrections from the receiver's own port", async () => {
    const [folder, { profile }] = [temporaryFolder(), await links()];
    const file = (name) => ({ name, base64: readFileSync(dataPath(`clas-common/${name}`), 'base64') });
    const files = { clasGrid: file('clas_grid.def'), oceanLoading: file('clas_grid.blq') };
    const { call, close, live } = open(folder);
    await expect(call('checkProfileFiles', { clasGrid: files.oceanLoading })).rejects.toThrow(
      /^clas_grid.blq .*grid definition/,
    );
    await call('saveConnection', { profile: { ...profile, corrections: { kind: 'receiver' }, files } });
    await call('connect', { profile: (await call('listConnections')).saved[0] });
    const { sessionId } = await until(live);
    await close();
    const database = openDatabase(join(folder, 'survey.db'));
    onTestFinished(() => void database.close());
    const { corrections, products } = new SessionStore(database).setup(sessionId);
    // Counted in the files: 212 points in the first 12 networks, and 231 loading records.
    const points = products.clasGrid.filter(({ network }) => network <= 12).flatMap(({ points }) => points);
    expect([corrections.kind, points.length, products.loading.length]).toEqual(['receiver', 212, 231]);
  });

  it.each([
    ['no vault', undefined, undefined],
    ['a vault that protects nothing', { seal: async () => undefined }, undefined],
    ["another computer's vault", vaultWith(7), vaultWith(8)],
  ])('has no password after a restart with %s', async (_, vault, later) => {
    const [folder, { login, profile }] = [temporaryFolder(), await links()];
    const first = open(folder, vault);
    await first.call('saveConnection', { profile, password: PASSWORD });
    expect(await first.call('hasPassword', login)).toBe(true);
    expect((await first.call('listConnections')).storesPasswords).toBe(later !== undefined);
    await first.close();
    expect(await open(folder, later).call('hasPassword', login)).toBe(false);
  });
});

it.each([vaultWith(7), undefined])(
  'a password is in no reply, event, error, database or job file (%#)',
  async (vault) => {
    const [folder, { login, profile, requests }] = [
      temporaryFolder(),
      await links('HTTP/1.1 401 Unauthorized\r\n\r\n'),
    ];
    const { call, close, said, live } = open(folder, vault);
    await call('saveConnection', { profile, password: PASSWORD });
    await expect(call('listMountpoints', { caster: login })).rejects.toThrow(/refused the login/);
    const pasted = { ...profile.corrections, host: `ntrip://ann:${PASSWORD}@127.0.0.1/NET` };
    await expect(call('connect', { profile: { ...profile, corrections: pasted } })).rejects.toThrow(/address alone/);
    await call('connect', { profile });
    expect((await until(() => live()?.end)).error).toMatch(/refused the login/);
    expect(requests.at(-1).text).toContain(BASIC);

    for (const name of ['listConnections', 'getPreferences', 'listSessions']) await call(name);
    await call('sessionReview', { id: live().sessionId });
    const { id } = await call('saveJobFile', { job: 'Default' });
    const packed = Buffer.from(await call('downloadPiece', { id, offset: 0 }), 'base64');
    const jobFile = gunzipSync(packed.subarray(packed.indexOf('\n') + 1)).toString('latin1');
    await close();
    const files = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'latin1'));
    expect(jobFile).toContain('ann@127.0.0.1');
    expect(jobFile).not.toContain(scrambled(PASSWORD, 7).toString('latin1'));
    for (const form of FORMS) expect([JSON.stringify(said), jobFile, ...files].join()).not.toContain(form);
  },
);

it('serves the mark as NMEA, remembers that, and serves nothing of a replay, which cannot be measured', async () => {
  const folder = temporaryFolder();
  const taken = createServer();
  const port = await listen(taken);
  const first = open(folder);
  expect(await first.call('serveNmea', { port })).toEqual({
    port,
    error: expect.stringMatching(/another program has it/),
  });
  await once(taken.close(), 'close');
  await first.close();

  const { call, live, said } = open(folder);
  expect(await call('nmeaState')).toEqual({ port });
  let heard = '';
  const client = connect(port, '127.0.0.1').on('data', (bytes) => (heard += bytes));
  onTestFinished(() => void client.destroy());
  await call('setPreferences', { poleHeightM: 1.8 });
  await call('startDemo', { speed: 100 });
  await until(() => live()?.epoch?.status === 'fixed');
  await call('disconnect');
  const { epoch, sessionId } = await until(() => live().end && live());
  const [{ epochs }] = await call('listSessions');
  await until(() => heard.match(/RMC.*\r\n/g)?.length === epochs);
  const gga = heard
    .match(/\$GNGGA.*/g)
    .at(-1)
    .split(',');
  expect(gga[6]).toBe('8');
  expect(Number(gga[9]) + Number(gga[11])).toBeCloseTo(epoch.mark.ellipsoidalHeightM, 3);

  const served = heard;
  await call('createJob', { name: 'Quay', settings: { unit: 'ft' } });
  await call('startReplay', { id: sessionId, speed: 0.1 });
  await until(() => live().replay);
  await expect(call('measure', { name: 'P1', code: '', note: '', poleHeightM: 0, anyway: true })).rejects.toThrow(
    /is a replay/,
  );
  await call('setReplaySpeed', { speed: 'max' });
  await until(() => live().end);
  expect(live()).toMatchObject({
    end: { outcome: 'finished' },
    replay: { speed: 'max' },
    epoch: { timeGps: epoch.timeGps },
  });
  expect(live().epoch.mark.ellipsoidalHeightM - 1.8).toBeCloseTo(epoch.mark.ellipsoidalHeightM, 6);
  expect([heard, (await call('listSessions')).length]).toEqual([served, 1]);
  expect(said.filter(({ live }) => live?.replay && live.measuring)).toEqual([]);

  // The screens label the replayed coordinates by the current job, so that has to be the session's.
  expect(await call('currentJob')).toMatchObject({ name: 'Demo', unit: { symbol: 'm' } });
  await call('chooseJob', { job: 'Quay' });
  await until(() => live() === undefined);
  expect(await call('currentJob')).toMatchObject({ name: 'Quay' });
});
