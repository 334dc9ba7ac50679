import { concatenate } from '../../formats/bytes';
import type { Mountpoint } from '../caster/mountpoint';
import { WorkerCalls } from '../worker-calls';
import type { VirtualReply, VirtualRequest } from './virtual-stations';
import createVirtualWorker from './virtual-worker?nodeWorker';

/** A client that has not said where it is by then is dropped, and does not hold a place for ever. */
const POSITION_WAIT_MS = 300_000;
/** When the thread falls behind, older instants are left out rather than sent ever later. */
const MOST_WAITING = 120;

/** Serves each client of a mountpoint a virtual station at its GGA position, computed in a thread of its own. */
export class VirtualMountpoint {
  private thread?: WorkerCalls<VirtualRequest, VirtualReply>;
  private readonly waiting: Uint8Array[] = [];
  private working?: Promise<void>;
  private closed = false;

  constructor(
    readonly mountpoint: Mountpoint,
    private readonly warn: (sentence: string) => void,
  ) {}

  /** Takes one instant of the correction stream. Settles when all that it was given has gone out, and never rejects. */
  send(corrections: Uint8Array): Promise<void> {
    if (this.waiting.push(corrections) > MOST_WAITING) this.waiting.splice(0, MOST_WAITING);
    return (this.working ??= this.work());
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.thread?.close();
  }

  private async work(): Promise<void> {
    do {
      await this.serve(concatenate(this.waiting.splice(0))).catch(async ({ message }: Error) => {
        if (!this.closed) this.warn(`The virtual stations' thread crashed (${message}), and starts afresh.`);
        await this.thread?.close();
        this.thread = undefined;
      });
    } while (this.waiting.length > 0);
    this.working = undefined;
  }

  private async serve(corrections: Uint8Array): Promise<void> {
    if (this.closed) return;
    const { mountpoint } = this;
    const { clients } = mountpoint;
    const places = new Map(clients.flatMap(({ id, positionEcef }) => (positionEcef ? [[id, positionEcef]] : [])));
    this.thread ??= new WorkerCalls(createVirtualWorker({}));
    const reply = await this.thread.call({ corrections, places });
    for (const client of clients) {
      const own = reply.get(client.id);
      if (typeof own === 'string') mountpoint.drop(client, own);
      else if (own) mountpoint.sendTo(client, own);
      else if (Date.now() - client.joinedUnixMs > POSITION_WAIT_MS)
        mountpoint.drop(client, 'it sends no position (GGA)');
    }
  }
}
