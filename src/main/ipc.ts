import { ipcMain, type WebFrameMain } from 'electron';
import { CALL_TOO_LARGE, IPC_CHANNELS, LARGEST_CALL_BYTES, type Bridge, type Reply } from '../app/api/bridge';
import { isInterfaceUrl } from './window';

/** Electron's security checklist, item 17: only our own top-level page may speak. */
const isInterface = (frame: WebFrameMain | null): boolean => frame?.parent === null && isInterfaceUrl(frame.url);

/** The input comes as JSON, so that both shells take the same calls: IPC itself would carry cycles, of any size. */
async function carry(backEnd: Bridge, name: string, json: unknown): Promise<Reply> {
  if (typeof json === 'string' && Buffer.byteLength(json) > LARGEST_CALL_BYTES)
    return { ok: false, error: CALL_TOO_LARGE };
  let input: unknown;
  try {
    input = json === undefined ? undefined : JSON.parse(typeof json === 'string' ? json : '');
  } catch {
    return { ok: false, error: 'The input of a call has to be JSON.' };
  }
  return backEnd.call(name, input);
}

export function exposeOverIpc(backEnd: Bridge): void {
  ipcMain.handle(IPC_CHANNELS.call, async ({ senderFrame }, name: unknown, json: unknown): Promise<Reply> => {
    if (!isInterface(senderFrame)) return { ok: false, error: 'Only the Trigpoint window may call Trigpoint.' };
    return carry(backEnd, String(name), json);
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
