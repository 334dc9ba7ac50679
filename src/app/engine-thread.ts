import { channel } from 'node:diagnostics_channel';
import type { Ephemeris } from '../gnss/ephemeris';
import { LINK_NAMES, type LinkInput, type LinkName } from '../links/link';
import { type Source, sourceName } from '../links/source';
import { THREAD_LIMITS, WorkerCalls } from '../links/worker-calls';
import type { EngineOptions, EngineOutput } from '../rover/engine';
import type { SessionSetup } from '../store/sessions';
import createEngineWorker from './engine-worker?nodeWorker';

export interface EngineReply {
  readonly outputs: readonly EngineOutput[];
  /** How many of the inputs were dealt with: all, unless there is an error. */
  readonly solved: number;
  /** The link to read next. Absent when the receiver has ended and all its epochs are solved. */
  readonly wants?: LinkName;
  /** Why the engine has stopped, as a sentence. Every later reply has it too. */
  readonly error?: string;
}

export interface WorkerReply extends EngineReply {
  readonly ephemerides: readonly Ephemeris[];
}

/** Tells whoever listens, such as a benchmark, how long each call to the engine took. */
export const engineCalls = channel('trigpoint:engine-call');

export interface EngineCall {
  readonly outputs: readonly EngineOutput[];
  /** From the call to the reply, which includes any wait behind earlier calls. */
  readonly tookMs: number;
}

/** A short file name is also found inside ordinary words. */
function asWholeWord(name: string): RegExp {
  const literal = name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`(?<![\\p{L}\\p{N}])${literal}(?![\\p{L}\\p{N}])`, 'gu');
}

/** The link that a sentence of the engine's is about, which it calls by the name of its source. */
export function linkNamedIn(text: string, sources: Readonly<Record<LinkName, Source>>): LinkName | undefined {
  const nameOf = (link: LinkName): string => sourceName(sources[link]);
  // One name may be the start of the other, as COM1 is of COM10.
  const named = LINK_NAMES.toSorted((a, b) => nameOf(b).length - nameOf(a).length).filter((link) => {
    const name = asWholeWord(nameOf(link));
    const isNamed = name.test(text);
    text = text.replaceAll(name, '');
    return isNamed;
  });
  // Where both are named, the corrections are being held against the receiver.
  return named.length > 1 ? 'corrections' : named.at(0);
}

/** The rover engine in a thread of its own. */
export class EngineThread {
  private readonly calls: WorkerCalls<readonly LinkInput[], WorkerReply>;

  constructor(
    private readonly setup: SessionSetup,
    /** The latest of each kind that the receiver has sent. */
    private readonly ephemerides = new Map<string, Ephemeris>(),
  ) {
    const { receiver, corrections, settings, products, pacing } = setup;
    const workerData: EngineOptions = {
      settings,
      products: { ...products, ephemerides: [...products.ephemerides, ...ephemerides.values()] },
      pacing,
      receiverName: sourceName(receiver),
      correctionsName: sourceName(corrections.kind === 'receiver' ? receiver : corrections),
      onReceiverPort: corrections.kind === 'receiver',
    };
    this.calls = new WorkerCalls(createEngineWorker({ workerData, resourceLimits: THREAD_LIMITS }));
  }

  /** Never rejects. Replies come in the order of the calls. */
  run(inputs: readonly LinkInput[]): Promise<EngineReply> {
    const calledMs = performance.now();
    return this.calls.call(inputs).then(
      (reply) => {
        engineCalls.publish({ outputs: reply.outputs, tookMs: performance.now() - calledMs } satisfies EngineCall);
        for (const each of reply.ephemerides) {
          this.ephemerides.set(`${each.satellite} ${'message' in each ? each.message : ''}`, each);
        }
        return reply;
      },
      (error: Error) => ({
        outputs: [],
        solved: 0,
        error: error.name === 'InputError' ? error.message : `The engine's thread failed (${error.message}).`,
      }),
    );
  }

  /** A fresh engine that keeps only the ephemerides, which some receivers send once in two hours. */
  successor(): EngineThread {
    return new EngineThread(this.setup, new Map(this.ephemerides));
  }

  /** Calls that are still waiting get `cause` as their error. */
  close(cause?: string): Promise<void> {
    return this.calls.close(cause);
  }
}
