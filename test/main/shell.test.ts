// Electron's binary cannot run in the tests, so a stand-in records what the shell asks of it.
import { EventEmitter } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, it, vi } from 'vitest';
import { exposeOverIpc } from '../../src/main/ipc';
import { openWindow } from '../../src/main/window';

const asked = vi.hoisted(() => ({}));
vi.mock('electron', () => ({
  ipcMain: { handle: (name, run) => (asked[name] = run), on: (name, run) => (asked[name] = run) },
  protocol: { handle: (_, serve) => (asked.serve = serve) },
  session: { defaultSession: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() } },
  BrowserWindow: function ({ webPreferences }) {
    asked.webPreferences = webPreferences;
    this.loadURL = (url) => (asked.url = url);
  },
}));

const BUILT = resolve(import.meta.dirname, '../../out');

/** Runs the built preload script as the sandbox would: CommonJS, with nothing to require but `electron`. */
function bridgeOfPage(senderFrame) {
  const ipcRenderer = new EventEmitter();
  const sender = { isDestroyed: () => false, send: (name, value) => ipcRenderer.emit(name, { sender }, value) };
  ipcRenderer.invoke = ipcRenderer.send = (name, ...values) => asked[name]({ sender, senderFrame }, ...values);
  const page = {};
  const electron = { ipcRenderer, contextBridge: { exposeInMainWorld: (name, value) => (page[name] = value) } };
  runInNewContext(readFileSync(`${BUILT}/preload/index.cjs`, 'utf8'), { require: (name) => ({ electron })[name] });
  return page.trigpoint;
}

it('opens an isolated window on the built interface, and serves it nothing else', async () => {
  await openWindow(BUILT);
  expect(asked.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(existsSync(asked.webPreferences.preload)).toBe(true);

  const page = asked.serve({ url: asked.url });
  expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
  const [, script] = /src="([^"]+)"/.exec(await page.text());
  expect(asked.serve({ url: new URL(script, asked.url).href }).headers.get('content-type')).toContain('javascript');
  for (const url of [`${asked.url}..%2Fmain%2Fcli.js`, 'trigpoint://other/'])
    expect(asked.serve({ url }).status).toBe(404);
});

it('sends a page that has stalled only the latest state, once it reads again', () => {
  let announce;
  exposeOverIpc({ subscribe: (hear) => (announce = hear) });
  const [senderFrame, sent] = [{ url: 'trigpoint://app/', parent: null }, []];
  asked['trigpoint:subscribe']({
    senderFrame,
    sender: { isDestroyed: () => false, send: (_, event) => sent.push(event) },
  });
  for (let count = 1; count <= 1000; count++) announce(count);
  for (let count = 0; count < 11; count++) asked['trigpoint:seen']({ senderFrame });
  expect(sent).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 1000]);

  const listener = vi.fn();
  exposeOverIpc({ subscribe: (hear) => (announce = hear) });
  bridgeOfPage(senderFrame).subscribe(listener);
  for (let count = 1; count <= 1000; count++) announce(count);
  expect(listener).toHaveBeenCalledTimes(1000);
});

it('takes over IPC only the calls that it would take over loopback', async () => {
  const call = vi.fn(async () => ({ ok: true }));
  exposeOverIpc({ call });
  const senderFrame = { url: 'trigpoint://app/', parent: null };
  const bridge = bridgeOfPage(senderFrame);
  expect(await bridge.call('save', 'é'.repeat(2 ** 19))).toEqual({
    ok: false,
    error: expect.stringContaining('1 MiB'),
  });
  for (const unchecked of [{ ids: [] }, '{'])
    expect(await asked['trigpoint:call']({ senderFrame }, 'save', unchecked)).toMatchObject({ ok: false });
  await bridge.call('list');
  await bridge.call('save', 'é'.repeat(2 ** 19 - 1));
  expect(call.mock.calls.map(([name, input]) => [name, input?.length])).toEqual([
    ['list', undefined],
    ['save', 2 ** 19 - 1],
  ]);
});

it.each([
  [{ url: 'trigpoint://app/', parent: null }, true],
  [{ url: 'trigpoint://app/', parent: {} }, false],
  [{ url: 'https://app/', parent: null }, false],
  [null, false],
])('carries calls and events for the frame %j: %s', async (frame, carried) => {
  exposeOverIpc({ call: async (...result) => ({ ok: true, result }), subscribe: (hear) => hear({ kind: 'live' }) });
  const [bridge, listener] = [bridgeOfPage(frame), vi.fn()];
  bridge.subscribe(listener);
  expect(listener.mock.calls).toEqual(carried ? [[{ kind: 'live' }]] : []);
  expect(await bridge.call('listJobs', 7)).toMatchObject(carried ? { result: ['listJobs', 7] } : { ok: false });
});
