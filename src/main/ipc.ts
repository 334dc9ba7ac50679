import { ipcMain, type WebFrameMain } from 'electron';
import { IPC_CHANNELS, type Bridge, type Reply } from '../app/api/bridge';
import { isInterfaceUrl } from './window';

/** Electron's security checklist, item 17: only our own top-level page may speak. */
const isInterface = (frame: WebFrameMain | null): boolean => frame?.parent === null && isInterfaceUrl(frame.url);

export function exposeOverIpc(backEnd: Bridge): void {
  ipcMain.handle(IPC_CHANNELS.call, async ({ senderFrame }, name: unknown, input: unknown): Promise<Reply> => {
    if (!isInterface(senderFrame)) return { ok: false, error: 'Only the Trigpoint window may call Trigpoint.' };
    return backEnd.call(String(name), input);
  });

  // There is one window, and it subscribes again each time it is reloaded.
  let unsubscribe: (() => void) | undefined;
  ipcMain.on(IPC_CHANNELS.subscribe, ({ sender, senderFrame }) => {
    if (!isInterface(senderFrame)) return;
    unsubscribe?.();
    unsubscribe = backEnd.subscribe((event) => {
      if (!sender.isDestroyed()) sender.send(IPC_CHANNELS.event, event);
    });
  });
}
