import { app, dialog, powerMonitor, powerSaveBlocker, type BrowserWindow } from 'electron';
import type { BackEnd } from '../app/back-end';

/** A network announces nothing, so it has to be asked. No system sleeps after less than a minute of rest. */
const WAKE_CHECK_MS = 10_000;

export function giveUp(error: unknown): void {
  dialog.showErrorBox('Trigpoint has to close', error instanceof Error ? error.message : String(error));
  app.exit(1);
}

export function stayAwakeWhileRunning(backEnd: BackEnd): void {
  let blocker: number | undefined;
  const check = (): void => {
    if (backEnd.running()) {
      blocker ??= powerSaveBlocker.start('prevent-display-sleep');
    } else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
    }
  };
  backEnd.subscribe(check);
  setInterval(check, WAKE_CHECK_MS).unref();
}

/** Holds every way of quitting back until the session has stored all that it received. */
export function closeBeforeQuitting(backEnd: BackEnd): void {
  let closing: Promise<void> | undefined;
  const closeThenExit = (event?: { preventDefault(): void }): void => {
    event?.preventDefault();
    closing ??= backEnd.close().then(() => app.exit(), giveUp);
  };
  app.on('will-quit', closeThenExit);
  // The system's shutdown: Linux and macOS tell the application, but Windows tells the window and skips 'will-quit'.
  powerMonitor.on('shutdown', closeThenExit);
  app.on('browser-window-created', (_, window) => window.on('query-session-end', closeThenExit));
}

/** A slip on the close button would cost the fix. Quit in the menu, or a signal, is taken as meant. */
export function askBeforeClosing(window: BrowserWindow, backEnd: BackEnd): void {
  let [quitting, asking] = [false, false];
  app.on('before-quit', () => (quitting = true));
  window.on('close', (event) => {
    const running = backEnd.running();
    if (quitting || !running) return;
    event.preventDefault();
    if (asking) return;
    asking = true;
    // Not the synchronous dialog, which would stop this process from reading the receiver.
    void dialog
      .showMessageBox(window, {
        type: 'question',
        message: `A ${running} is running. Stop it and close Trigpoint?`,
        buttons: ['Keep running', 'Stop and close'],
        defaultId: 0,
        cancelId: 0,
      })
      .then(({ response }) => {
        asking = false;
        if (response === 1) app.quit();
      });
  });
}
