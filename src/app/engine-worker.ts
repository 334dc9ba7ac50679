import { workerData } from 'node:worker_threads';
import { InputError } from '../formats/input-error';
import type { Ephemeris } from '../gnss/ephemeris';
import type { LinkInput } from '../links/link';
import { answerCalls } from '../links/worker-calls';
import { type EngineOptions, type EngineOutput, RoverEngine } from '../rover/engine';
import type { WorkerReply } from './engine-thread';

const heard: Ephemeris[] = [];
const engine = new RoverEngine({ ...(workerData as EngineOptions), onEphemeris: (each) => heard.push(each) });
let error: string | undefined;

/** An engine that has thrown is in no state to go on, but what it gave for the inputs before that is kept. */
answerCalls((inputs: readonly LinkInput[]): WorkerReply => {
  const outputs: EngineOutput[][] = [];
  const ephemerides: Ephemeris[][] = [];
  try {
    for (const input of error === undefined ? inputs : []) {
      outputs.push(input.kind === 'data' ? engine.push(input.link, input.bytes) : engine.end(input.link));
      ephemerides.push(heard.splice(0));
    }
  } catch (thrown) {
    if (thrown instanceof InputError) error = thrown.message;
    else error = `The engine stopped on a defect in Trigpoint (${String(thrown)}).`;
  }
  const wants = engine.finished ? undefined : engine.wants;
  return { outputs: outputs.flat(), ephemerides: ephemerides.flat(), solved: outputs.length, wants, error };
});
