import { workerData } from 'node:worker_threads';
import { InputError } from '../formats/input-error';
import type { LinkInput } from '../links/link';
import { answerCalls } from '../links/worker-calls';
import { type EngineOptions, type EngineOutput, RoverEngine } from '../rover/engine';
import type { EngineReply } from './engine-thread';

const engine = new RoverEngine(workerData as EngineOptions);
let error: string | undefined;

/** An engine that has thrown is in no state to go on, but what it gave before that is kept. */
answerCalls((inputs: readonly LinkInput[]): EngineReply => {
  const outputs: EngineOutput[][] = [];
  try {
    for (const input of error === undefined ? inputs : []) {
      outputs.push(input.kind === 'data' ? engine.push(input.link, input.bytes) : engine.end(input.link));
    }
  } catch (thrown) {
    if (thrown instanceof InputError) error = thrown.message;
    else error = `The engine stopped on a defect in Trigpoint (${String(thrown)}).`;
  }
  return { outputs: outputs.flat(), wants: engine.finished ? undefined : engine.wants, error };
});
