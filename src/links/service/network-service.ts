import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../formats/input-error';
import type { GpsTime } from '../../gnss/time';
import { keepConnected } from '../connection';
import { connectorOf, type LiveSource } from '../connectors';
import type { LinkStatus } from '../link';
import { Pace } from '../pace';
import { untilOneEnds } from '../together';
import { WorkerCalls } from '../worker-calls';
import type { NetworkDetails } from './details';
import type { Notify, Start, StationBytes } from './feed';
import createNetworkWorker from './network-worker?nodeWorker';
import type { NetworkPlan } from './plan';
import type { NetworkReply, NetworkReport, NetworkRequest } from './running-network';

export interface ServiceListener {
  /** One instant of the correction stream. A recording waits for the promise; a live network waits for nothing. */
  corrections(bytes: Uint8Array): Promise<void> | void;
  readonly notify: Notify;
}

const RUNS = 2 ** 16;
const TICK_MS = 100;
const REPORT_MS = 1000;
/** A thread that takes this long over one call is stuck, and is replaced. */
const STUCK_MS = 120_000;
const RESTART_MS = { first: 500, longest: 30_000, proven: 60_000 };
const MOST_WAITING_BYTES = 2 ** 24;
/** A station's caster is asked again this long after it refused, since nobody is there to start the service anew. */
const REFUSED_WAIT_MS = 300_000;
const MOST_RECORDING_CRASHES = 3;

/** Keeps the stations' links up and the network running, in a thread of its own that is replaced if it crashes. */
export class NetworkService {
  report: NetworkReport = { satellites: 0, stations: [] };
  /** By station name. Recordings have none. */
  readonly links = new Map<string, LinkStatus>();
  restarts = 0;
  /** When corrections last went out, on the monotonic clock. */
  correctedAtMs?: number;
  private thread?: WorkerCalls<NetworkRequest, NetworkReply>;
  private runNumber = randomInt(RUNS);
  private time?: GpsTime;
  private waiting = { chunks: [] as StationBytes[], bytes: 0 };
  private wake = (): void => undefined;
  private reportedAtMs = -Infinity;
  private readonly pace: Pace;

  constructor(
    readonly plan: NetworkPlan,
    private readonly listener: ServiceListener,
    private readonly createWorker = createNetworkWorker,
  ) {
    this.pace = new Pace(plan.inputs.kind === 'files' ? plan.inputs.speed : 'max');
  }

  /** Reads the product files, and rejects with an `InputError` if they will not do. */
  async open(): Promise<void> {
    // Rovers tell by the run that the biases they hold are void, so it has to differ from the last.
    this.runNumber = (this.runNumber + randomInt(1, RUNS)) % RUNS;
    const start: Start = { run: this.runNumber, after: this.time, originUnixMs: Date.now() - performance.now() };
    this.thread = new WorkerCalls(this.createWorker({ workerData: { plan: this.plan, start } }));
    await this.call('report');
  }

  /** After {@link open}, until recordings end or `signal` aborts. */
  run(signal: AbortSignal): Promise<void> {
    const { inputs } = this.plan;
    const sources = inputs.kind === 'streams' ? inputs.sources : [];
    return untilOneEnds(signal, (stop) => [
      ...sources.map((source, station) => this.keepLink(source, station, stop)),
      this.keepSolving(stop),
    ]);
  }

  /** Undefined while the thread is being replaced. */
  details(): Promise<NetworkDetails | undefined> {
    return this.call('details').then(
      ({ details }) => details,
      () => undefined,
    );
  }

  async close(): Promise<void> {
    await this.thread?.close();
  }

  private async call(wants: NetworkRequest['wants'], chunks: StationBytes[] = []): Promise<NetworkReply> {
    const { thread } = this;
    if (!thread) throw new Error('the network has not been opened');
    const watchdog = setTimeout(() => void thread.close('it stopped answering'), STUCK_MS);
    try {
      const reply = await thread.call({ chunks, nowMs: performance.now(), wants });
      for (const { level, text } of reply.notices) this.listener.notify(level, text);
      if (reply.report) [this.report, this.reportedAtMs] = [reply.report, performance.now()];
      return reply;
    } catch (error) {
      // An error loses its class between threads.
      throw (error as Error).name === 'InputError' ? new InputError((error as Error).message) : error;
    } finally {
      clearTimeout(watchdog);
    }
  }

  private async keepSolving(signal: AbortSignal): Promise<void> {
    for (let waitMs = RESTART_MS.first; ; waitMs = Math.min(2 * waitMs, RESTART_MS.longest)) {
      const startedMs = performance.now();
      try {
        if (this.restarts > 0) await this.open();
        return await this.solve(signal);
      } catch (error) {
        const isFinal = error instanceof InputError || this.restarts >= MOST_RECORDING_CRASHES;
        if (signal.aborted || (this.plan.inputs.kind === 'files' && isFinal)) throw error;
        const { message } = error as Error;
        const cause = error instanceof InputError ? message : `The network's thread crashed (${message}).`;
        this.listener.notify('warning', `${cause} The network starts afresh, and rovers will have to fix again.`);
      }
      this.restarts++;
      await this.close();
      if (performance.now() - startedMs > RESTART_MS.proven) waitMs = RESTART_MS.first;
      await sleep(waitMs, undefined, { signal });
      this.waiting = { chunks: [], bytes: 0 };
    }
  }

  private async solve(signal: AbortSignal): Promise<void> {
    const isLive = this.plan.inputs.kind === 'streams';
    for (;;) {
      if (isLive && this.waiting.chunks.length === 0) await this.tickOrData();
      signal.throwIfAborted();
      const { chunks } = this.waiting;
      this.waiting = { chunks: [], bytes: 0 };
      const { instants, ended } = await this.call('instants', chunks);
      for (const { time, bytes } of instants) {
        this.time = time;
        if (!isLive) await this.pace.until(time, signal);
        if (bytes.length === 0) continue;
        this.correctedAtMs = performance.now();
        const taken = this.listener.corrections(bytes);
        if (!isLive) await taken;
      }
      const isNews = this.report.time === undefined && this.correctedAtMs !== undefined;
      if (ended || isNews || performance.now() - this.reportedAtMs >= REPORT_MS) await this.call('report');
      if (ended) return;
    }
  }

  private tickOrData(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, TICK_MS);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private async keepLink(source: LiveSource, station: number, signal: AbortSignal): Promise<void> {
    const { name } = this.plan.stations[station];
    const onStatus = (status: LinkStatus): void => {
      this.links.set(name, status);
      if (status.state === 'connecting') return;
      this.listener.notify(status.state === 'connected' ? 'info' : 'warning', `${name}: ${status.text}`);
    };
    const onData = (bytes: Uint8Array): void => {
      const { waiting } = this;
      if (waiting.bytes > MOST_WAITING_BYTES) return;
      // A copy, since the bytes may be a small part of a buffer that would be sent whole.
      waiting.chunks.push({ station, bytes: Uint8Array.from(bytes), atMs: performance.now() });
      if ((waiting.bytes += bytes.length) > MOST_WAITING_BYTES) {
        this.listener.notify('warning', "The network does not keep up, and the stations' data is being dropped.");
      }
      this.wake();
    };
    while (!signal.aborted) {
      try {
        await keepConnected(await connectorOf(source), { onData, onStatus }, signal);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        onStatus({ state: 'retrying', text: `${error.message} Trigpoint asks again in five minutes.` });
        await sleep(REFUSED_WAIT_MS, undefined, { signal });
      }
    }
  }
}
