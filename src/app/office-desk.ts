import { once } from 'node:events';
import { InputError } from '../formats/input-error';
import { THREAD_LIMITS } from '../links/worker-calls';
import { withNames, type NamedFile } from './held-files';
import { runTask, type Task, type TaskInput, type TaskName, type TaskResult } from './office-tasks';
import createWorker from './office-worker?nodeWorker';
import type { SurveyStores } from './survey-stores';

/** Work on so few takes less time than a thread needs to start, and holds up nothing. */
export const FEW_POINTS = 250;

export interface TaskNeeds {
  /** How many it deals with. Without a number, it is given a thread. */
  readonly points?: number;
  /** The held file that its refusals may name. */
  readonly file?: NamedFile;
  /** It has the database to itself for as long as it takes. */
  readonly locks?: boolean;
}

/** Does large tasks in threads, each on a connection of its own, so that a live session and the window go on. */
export class OfficeDesk {
  /** Set while a thread has the database to itself. A write meanwhile would stop this thread until it is let go. */
  lock?: Promise<unknown>;

  constructor(private readonly stores: SurveyStores) {}

  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    { points = Infinity, file, locks }: TaskNeeds = {},
  ): Promise<TaskResult<Name>> {
    const task = { name, input };
    while (this.lock) await this.lock;
    try {
      return await (points <= FEW_POINTS ? runTask(this.stores, task) : this.inThread(task, locks));
    } catch (error) {
      // An error loses its class on the way from a thread.
      const { name, message } = error as Error;
      throw name === 'InputError' ? new InputError(withNames(message, file ? [file] : [])) : error;
    }
  }

  private async inThread<Name extends TaskName>(task: Task<Name>, locks = false): Promise<TaskResult<Name>> {
    const worker = createWorker({
      workerData: { databasePath: this.stores.database.name, task },
      resourceLimits: THREAD_LIMITS,
    });
    if (locks) this.lock = new Promise((resolve) => worker.on('exit', () => resolve((this.lock = undefined))));
    const [result] = await once(worker, 'message');
    return result;
  }
}
