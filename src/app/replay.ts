import { InputError } from '../formats/input-error';
import { Pace } from '../links/pace';
import type { Speed } from '../links/source';
import type { EngineOutput } from '../rover/engine';
import type { RawEntry, SessionStore } from '../store/sessions';
import { EngineThread } from './engine-thread';

const BATCH_ENTRIES = 64;

export interface ReplayOptions {
  /** A `Pace` may have its speed changed while the replay runs. */
  readonly speed?: Speed | Pace;
  readonly signal?: AbortSignal;
  /** Hears how far the replay has come, by the clock of the computer in the field. */
  readonly onReach?: (unixMs: number) => void;
}

/**
 * Runs a stored session's raw log through the engine again, at a multiple of the pace at which it arrived. The release
 * that made the session gives exactly the stored solutions. Nothing is written. Rejects when `signal` aborts.
 */
export async function* replaySession(
  store: SessionStore,
  id: string,
  { speed = 'max', signal = new AbortController().signal, onReach }: ReplayOptions = {},
): AsyncGenerator<EngineOutput> {
  let engine = new EngineThread(store.setup(id));
  const pace = speed instanceof Pace ? speed : new Pace(speed);
  const due: RawEntry[] = [];
  async function* solve(): AsyncGenerator<EngineOutput> {
    const last = due.at(-1);
    if (last) onReach?.(last.unixMs);
    const { outputs, error } = await engine.run(due.splice(0));
    yield* outputs;
    if (error !== undefined) throw new InputError(error);
  }
  try {
    for (const entry of store.solvedLog(id)) {
      if (entry === 'restart') {
        yield* solve();
        await engine.close();
        engine = engine.successor();
        continue;
      }
      const elapsedS = entry.elapsedMs / 1000;
      if (pace.advance(elapsedS) > 0 || due.length === BATCH_ENTRIES) {
        yield* solve();
        await pace.until(elapsedS, signal);
      }
      due.push(entry);
    }
    yield* solve();
  } finally {
    await engine.close();
  }
}
