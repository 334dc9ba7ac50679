import { randomUUID } from 'node:crypto';
import type { ReprocessRequest, ReprocessResult } from './reprocess';
import createWorker from './reprocess-worker?nodeWorker';

export interface ReprocessTask {
  readonly databasePath: string;
  readonly request: ReprocessRequest;
  /** Shared memory, since the thread hears no message while it solves. */
  readonly cancelled: Int32Array;
  readonly doneMillionths: Int32Array;
}

export type ReprocessState =
  | { readonly state: 'running'; readonly share: number }
  | { readonly state: 'done'; readonly result: ReprocessResult }
  | { readonly state: 'failed'; readonly why: string }
  | { readonly state: 'cancelled' };

const sharedNumber = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

/** A session being solved again in a thread of its own, so that a live session and the screen go on. */
export class Reprocessing {
  readonly id: string = randomUUID();
  private readonly task: ReprocessTask;
  private readonly exited: Promise<unknown>;
  private outcome?: ReprocessState;

  constructor(databasePath: string, request: ReprocessRequest) {
    this.task = { databasePath, request, cancelled: sharedNumber(), doneMillionths: sharedNumber() };
    const worker = createWorker({ workerData: this.task });
    let outcome: ReprocessState = { state: 'cancelled' };
    worker.on('message', (result?: ReprocessResult) => result && (outcome = { state: 'done', result }));
    worker.on('error', ({ name, message }: Error) => {
      const why = name === 'InputError' ? message : `Reprocessing stopped on a defect in Trigpoint (${message}).`;
      outcome = { state: 'failed', why };
    });
    this.exited = new Promise((resolve) => worker.on('exit', () => resolve((this.outcome = outcome))));
  }

  get state(): ReprocessState {
    return this.outcome ?? { state: 'running', share: Atomics.load(this.task.doneMillionths, 0) / 1e6 };
  }

  /** Settles once the thread has let go of its files. */
  async cancel(): Promise<void> {
    Atomics.store(this.task.cancelled, 0, 1);
    await this.exited;
  }
}
