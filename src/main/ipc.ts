import { ipcMain, type WebFrameMain } from 'electron';
import {
  type ApiEvent,
  CALL_TOO_LARGE,
  IPC_CHANNELS,
  LARGEST_CALL_BYTES,
  type Bridge,
  type Reply,
} from '../app/api/bridge';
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

const MOST_UNSEEN_EVENTS = 10;

/** A page that has stalled must not be fed a backlog of old positions. Each event is the whole state, so the last will do. */
class EventFeed {
  private unseen = 0;
  private latest?: ApiEvent;

  constructor(private readonly send: (event: ApiEvent) => unknown) {}

  offer(event: ApiEvent): void {
    this.latest = this.unseen < MOST_UNSEEN_EVENTS ? undefined : event;
    if (this.latest) return;
    this.unseen++;
    this.send(event);
  }

  seen(): void {
    this.unseen = Math.max(0, this.unseen - 1);
    if (this.latest) this.offer(this.latest);
  }
}

export function exposeOverIpc(backEnd: Bridge): void {
  ipcMain.handle(IPC_CHANNELS.call, async ({ senderFrame }, name: unknown, json: unknown): Promise<Reply> => {
    if (!isInterface(senderFrame)) return { ok: false, error: 'Only the Trigpoint window may call Trigpoint.' };
    return carry(backEnd, String(name), json);
  });

  // There is one window, and it subscribes again each time it is reloaded.
  let feed: { readonly events: EventFeed; readonly unsubscribe: () => void } | undefined;
  ipcMain.on(IPC_CHANNELS.subscribe, ({ sender, senderFrame }) => {
    if (!isInterface(senderFrame)) return;
    feed?.unsubscribe();
    const events = new EventFeed((event) => sender.isDestroyed() || sender.send(IPC_CHANNELS.event, event));
    feed = { events, unsubscribe: backEnd.subscribe((event) => events.offer(event)) };
  });
  ipcMain.on(IPC_CHANNELS.seen, ({ senderFrame }) => isInterface(senderFrame) && feed?.events.seen());
}
