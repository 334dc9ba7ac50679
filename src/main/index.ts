import { app, BrowserWindow, dialog, Menu, powerSaveBlocker } from 'electron';
import { join } from 'node:path';
import type { Bridge } from '../app/api/bridge';
import { openBackEnd, type BackEnd } from '../app/back-end';
import { exposeOverIpc } from './ipc';
import { systemVault } from './vault';
import { lockDown, openWindow } from './window';

function stayAwakeDuringSessions(backEnd: Bridge): void {
  let blocker: number | undefined;
  backEnd.subscribe(({ live }) => {
    if (live?.running) {
      blocker ??= powerSaveBlocker.start('prevent-display-sleep');
    } else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
    }
  });
}

/** Holds the quit back until the session has stored all that it received. */
function closeBeforeQuitting(backEnd: BackEnd): void {
  app.once('will-quit', (event) => {
    event.preventDefault();
    backEnd.close().then(() => app.exit(), giveUp);
  });
}

function giveUp(error: unknown): void {
  dialog.showErrorBox('Trigpoint has to close', error instanceof Error ? error.message : String(error));
  app.exit(1);
}

async function start(): Promise<void> {
  const backEnd = openBackEnd(app.commandLine.getSwitchValue('db') || undefined, systemVault);
  closeBeforeQuitting(backEnd);
  stayAwakeDuringSessions(backEnd);
  exposeOverIpc(backEnd);
  const first = process.platform === 'darwin' ? 'appMenu' : 'fileMenu';
  Menu.setApplicationMenu(Menu.buildFromTemplate([{ role: first }, { role: 'editMenu' }, { role: 'viewMenu' }]));
  await openWindow(join(app.getAppPath(), 'out'));
}

if (app.requestSingleInstanceLock()) {
  lockDown();
  app.on('second-instance', () => {
    const window = BrowserWindow.getAllWindows().at(0);
    if (window?.isMinimized()) window.restore();
    window?.focus();
  });
  app.on('window-all-closed', () => app.quit());
  // Not awaited: Electron becomes ready only after this module has finished loading.
  app.whenReady().then(start).catch(giveUp);
} else {
  app.quit();
}
