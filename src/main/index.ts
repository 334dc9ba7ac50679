import { app, BrowserWindow, dialog } from 'electron';
import { join, resolve } from 'node:path';
import { openBackEnd } from '../app/back-end';
import { defaultDatabasePath } from '../app/default-database';
import { reloadAfterCrash, reportFailedSaves } from './failures';
import { exposeOverIpc } from './ipc';
import { askBeforeClosing, closeBeforeQuitting, giveUp, stayAwakeWhileRunning } from './lifetime';
import { setMenu } from './menu';
import { systemVault } from './vault';
import { lockDown, openWindow } from './window';

const databasePath = resolve(app.commandLine.getSwitchValue('db') || defaultDatabasePath());

async function start(): Promise<void> {
  const backEnd = openBackEnd(databasePath, systemVault);
  closeBeforeQuitting(backEnd);
  stayAwakeWhileRunning(backEnd);
  exposeOverIpc(backEnd);
  setMenu();
  app.once('browser-window-created', (_, window) => askBeforeClosing(window, backEnd));
  const window = await openWindow(join(app.getAppPath(), 'out'));
  reportFailedSaves(window);
  reloadAfterCrash(window);
}

/** `wanted` is what the second instance passed to `requestSingleInstanceLock`. */
function comeForward(wanted: unknown): void {
  const window = BrowserWindow.getAllWindows().at(0);
  if (!window) return;
  if (window.isMinimized()) window.restore();
  window.focus();
  if (!(wanted instanceof Object && 'databasePath' in wanted) || wanted.databasePath === databasePath) return;
  void dialog.showMessageBox(window, {
    type: 'info',
    message: `Trigpoint is already open on ${databasePath}.`,
    detail: `Close it first to open ${String(wanted.databasePath)}.`,
  });
}

if (app.requestSingleInstanceLock({ databasePath })) {
  lockDown();
  app.on('second-instance', (_event, _arguments, _folder, wanted) => comeForward(wanted));
  app.on('window-all-closed', () => app.quit());
  // Not awaited: Electron becomes ready only after this module has finished loading.
  app.whenReady().then(start).catch(giveUp);
} else {
  app.quit();
}
