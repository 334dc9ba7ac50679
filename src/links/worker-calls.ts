import { parentPort, type ResourceLimits, type Worker } from 'node:worker_threads';

/** V8 would otherwise let each thread's space for short-lived objects grow to 128 MB as a long run goes on. */
export const THREAD_LIMITS: ResourceLimits = { maxYoungGenerationSizeMb: 24 };

/** Calls the one function that a worker thread serves with {@link answerCalls}. Answers come in order. */
export class WorkerCalls<Request, Reply> {
  private readonly waiting: PromiseWithResolvers<Reply>[] = [];
  private failure?: Error;

  constructor(private readonly worker: Worker) {
    worker.on('message', (reply: Reply) => this.waiting.shift()?.resolve(reply));
    worker.on('error', (error: Error) => this.fail(error));
    worker.on('exit', (code) => this.fail(new Error(`the worker thread ended with code ${code}`)));
  }

  /** Rejects once the thread has crashed or been closed. */
  call(request: Request): Promise<Reply> {
    if (this.failure) return Promise.reject(this.failure);
    const call = Promise.withResolvers<Reply>();
    this.waiting.push(call);
    this.worker.postMessage(request);
    return call.promise;
  }

  /** Calls that are still waiting reject with `cause`. */
  async close(cause = 'it was closed'): Promise<void> {
    this.fail(new Error(cause));
    await this.worker.terminate();
  }

  private fail(error: Error): void {
    this.failure ??= error;
    for (const call of this.waiting.splice(0)) call.reject(this.failure);
  }
}

export function answerCalls<Request, Reply>(answer: (request: Request) => Reply): void {
  parentPort?.on('message', (request: Request) => parentPort?.postMessage(answer(request)));
}
