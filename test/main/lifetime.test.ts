// The whole shell on a real back end. Electron's binary cannot run in the tests, so a stand-in sends its events.
import { EventEmitter } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { IPC_CHANNELS } from '../../src/app/api/bridge';
import { openDatabase } from '../../src/store/database';
import { SessionStore } from '../../src/store/sessions';

const until = (check) => vi.waitFor(check, { timeout: 60_000 });
const emitter = (members) => Object.assign(new EventEmitter(), members);

/** Says whether the shell prevented the event's default. */
function prevented(target, name) {
  const preventDefault = vi.fn();
  target.emit(name, { preventDefault });
  return preventDefault.mock.calls.length > 0;
}

async function launch({ first = true } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'trigpoint-shell-'));
  const shell = { databasePath: join(folder, 'survey.db'), awake: new Set(), powerMonitor: emitter() };
  const app = emitter({
    isPackaged: true,
    commandLine: { getSwitchValue: () => shell.databasePath },
    requestSingleInstanceLock: () => first,
    whenReady: async () => {},
    getAppPath: () => resolve(import.meta.dirname, '../..'),
    enableSandbox: vi.fn(),
    quit: vi.fn(),
    exit: vi.fn(),
  });
  const dialog = { showMessageBox: vi.fn(async () => ({ response: 0 })), showErrorBox: vi.fn() };
  const handlers = {};
  function BrowserWindow() {
    const webContents = emitter({ session: emitter(), setWindowOpenHandler: (open) => (shell.open = open) });
    const spies = { loadURL: vi.fn(), reload: vi.fn(), restore: vi.fn(), focus: vi.fn() };
    shell.window = emitter({ webContents, ...spies, isMinimized: () => true, isDestroyed: () => false });
    app.emit('web-contents-created', {}, webContents);
    app.emit('browser-window-created', {}, shell.window);
    return shell.window;
  }
  BrowserWindow.getAllWindows = () => [shell.window];
  vi.resetModules();
  vi.doMock('electron', () => ({
    ...{ app, dialog, BrowserWindow, powerMonitor: shell.powerMonitor },
    ipcMain: { handle: (name, run) => (handlers[name] = run), on: vi.fn() },
    Menu: { buildFromTemplate: (items) => items, setApplicationMenu: (menu) => (shell.menu = menu) },
    powerSaveBlocker: { start: () => (shell.awake.add(0), 0), stop: (id) => shell.awake.delete(id) },
    protocol: { registerSchemesAsPrivileged: vi.fn(), handle: vi.fn() },
    session: { defaultSession: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() } },
  }));
  onTestFinished(async () => {
    if (prevented(app, 'will-quit')) await until(() => expect(app.exit).toHaveBeenCalled());
    rmSync(folder, { recursive: true });
  });
  await import('../../src/main/index');
  if (first) await until(() => expect(shell.window.webContents.listenerCount('render-process-gone')).toBe(1));
  const senderFrame = { url: 'trigpoint://app/', parent: null };
  return Object.assign(shell, { app, dialog, call: (name) => handlers[IPC_CHANNELS.call]({ senderFrame }, name) });
}

it('leaves the database to the first instance', async () => {
  const { app, window, databasePath } = await launch({ first: false });
  expect(app.quit).toHaveBeenCalledOnce();
  expect([window, existsSync(databasePath)]).toEqual([undefined, false]);
});

it('comes forward for a second instance, and says so if that wanted another database', async () => {
  const { app, window, dialog, databasePath } = await launch();
  app.emit('second-instance', {}, [], '', { databasePath });
  expect(window.restore).toHaveBeenCalledOnce();
  expect(window.focus).toHaveBeenCalledOnce();
  expect(dialog.showMessageBox).not.toHaveBeenCalled();
  app.emit('second-instance', {}, [], '', { databasePath: 'other.db' });
  expect(dialog.showMessageBox.mock.lastCall[1].detail).toContain('other.db');
});

it('allows no navigation, other window or developer tools', async () => {
  const { window, open, menu } = await launch();
  expect(prevented(window.webContents, 'will-navigate')).toBe(true);
  expect(prevented(window.webContents, 'will-attach-webview')).toBe(true);
  expect(open({ url: 'https://example.org/' })).toEqual({ action: 'deny' });
  expect(JSON.stringify(menu)).toContain('editMenu');
  expect(JSON.stringify(menu)).not.toMatch(/viewMenu|toggleDevTools/);
});

it('stays awake and asks before closing only while a session runs', async () => {
  const { app, window, dialog, awake, call } = await launch();
  expect([awake.size, prevented(window, 'close')]).toEqual([0, false]);

  await call('startDemo');
  await until(() => expect(awake.size).toBe(1));
  expect(prevented(window, 'close')).toBe(true);
  await new Promise(setImmediate);
  expect(app.quit).not.toHaveBeenCalled();

  dialog.showMessageBox.mockResolvedValue({ response: 1 });
  expect(prevented(window, 'close')).toBe(true);
  await until(() => expect(app.quit).toHaveBeenCalledOnce());
  app.emit('before-quit');
  expect(prevented(window, 'close')).toBe(false);

  await call('disconnect');
  await until(() => expect(awake.size).toBe(0));
});

it.each([
  ['app', 'will-quit'],
  ['powerMonitor', 'shutdown'],
  ['window', 'query-session-end'],
])('stores the session before it exits on %s %s, however often that comes', async (target, event) => {
  const shell = await launch();
  await shell.call('startDemo');
  expect([prevented(shell[target], event), prevented(shell[target], event)]).toEqual([true, true]);
  expect(shell.app.exit).not.toHaveBeenCalled();
  await until(() => expect(shell.app.exit.mock.calls).toEqual([[]]));

  const database = openDatabase(shell.databasePath);
  const sessions = new SessionStore(database).list();
  database.close();
  expect(sessions).toMatchObject([{ outcome: 'stopped' }]);
});

it('reports a save that failed, but not one that was cancelled', async () => {
  const { window, dialog } = await launch();
  for (const state of ['completed', 'cancelled', 'interrupted']) {
    const item = emitter({ getSavePath: () => `${state}.dxf` });
    window.webContents.session.emit('will-download', {}, item);
    item.emit('done', {}, state);
  }
  expect(dialog.showMessageBox.mock.calls.map(([, { message }]) => message)).toEqual([
    'interrupted.dxf was not saved.',
  ]);
});

it('shows the screen again after its process has died', async () => {
  const { window } = await launch();
  window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
  await until(() => expect(window.reload).toHaveBeenCalledOnce());
});
