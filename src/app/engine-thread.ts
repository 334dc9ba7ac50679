import type { LinkInput, LinkName } from '../links/link';
import { sourceName } from '../links/source';
import { WorkerCalls } from '../links/worker-calls';
import type { EngineOptions, EngineOutput } from '../rover/engine';
import type { SessionSetup } from '../store/sessions';
import createEngineWorker from './engine-worker?nodeWorker';

export interface EngineReply {
  readonly outputs: readonly EngineOutput[];
  /** The link to read next. Absent when the receiver has ended and all its epochs are solved. */
  readonly wants?: LinkName;
  /** Why the engine has stopped, as a sentence. Every later reply has it too. */
  readonly error?: string;
}

/** The rover engine in a thread of its own. */
export class EngineThread {
  private readonly calls: WorkerCalls<readonly LinkInput[], EngineReply>;

  constructor({ receiver, corrections, settings, products, pacing }: SessionSetup) {
    const workerData: EngineOptions = {
      settings,
      products,
      pacing,
      receiverName: sourceName(receiver),
      correctionsName: sourceName(corrections),
    };
    this.calls = new WorkerCalls(createEngineWorker({ workerData }));
  }

  /** Never rejects. Replies come in the order of the calls. */
  run(inputs: readonly LinkInput[]): Promise<EngineReply> {
    return this.calls.call(inputs).catch((error: Error) => ({
      outputs: [],
      error: error.name === 'InputError' ? error.message : `The engine's thread crashed (${error.message}).`,
    }));
  }

  close(): Promise<void> {
    return this.calls.close();
  }
}
