// What a browser would report by itself, and Electron does not.
import { dialog, type BrowserWindow } from 'electron';

/** Electron asks where to save an export with the system's dialog, but says nothing when the writing fails. */
export function reportFailedSaves(window: BrowserWindow): void {
  window.webContents.session.on('will-download', (_, item) => {
    item.once('done', (_event, state) => {
      if (state !== 'interrupted' || window.isDestroyed()) return;
      void dialog.showMessageBox(window, {
        type: 'error',
        message: `${item.getSavePath() || item.getFilename()} was not saved.`,
        detail: 'Check that the disk has room, that the folder can be written to, and that the file is not open.',
      });
    });
  });
}

/** The session lives in this process, so it outlasts the page. Asking first keeps a page that always fails from looping. */
export function reloadAfterCrash(window: BrowserWindow): void {
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    void dialog
      .showMessageBox(window, {
        type: 'error',
        message: `Trigpoint's screen has stopped (${reason}).`,
        detail: 'A running session is still being recorded.',
        buttons: ['Show the screen again'],
      })
      .then(() => window.isDestroyed() || window.reload());
  });
}
