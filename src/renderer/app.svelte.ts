import type { ApiResult } from '../app/api';
import type { AntennaChoice } from '../app/api/antennas';
import type { JobPosition } from '../app/field/guidance';
import type { LiveView } from '../app/live-view';
import type { TraceSample } from '../app/trace';
import { api, listen } from './api';
import { headlineOf } from './headline';
import { Task } from './task.svelte';

export type Screen =
  'connect' | 'live' | 'check' | 'stake' | 'plan' | 'calibrate' | 'points' | 'sessions' | 'job' | 'network';

/** The live chart shows this much of the past, at no more than one sample in each step. */
const TRACE = { spanS: 600, stepS: 0.9 } as const;

/** What every screen shares. */
class AppState {
  screen = $state<Screen>('connect');
  live = $state.raw<LiveView>();
  position = $state.raw<JobPosition>();
  /** The last point that was stored. Unlike `savedPointId`, it stays while the next is measured. */
  lastPointId = $state<string>();
  trace = $state.raw<readonly TraceSample[]>([]);
  /** Absent until the back end has first answered. */
  preferences = $state.raw<ApiResult<'getPreferences'>>();
  /** The current job. Whoever changes it or its settings calls `loadJob`. */
  job = $state.raw<ApiResult<'currentJob'>>();
  /** Why the back end cannot be reached, while it cannot. */
  lost = $state<string>();
  /** For the work that belongs to no one screen. */
  readonly task = new Task();
  private fresh = $state(false);
  private staleTimer?: number;
  private preferencesStored = Promise.resolve();

  readonly theme = $derived(this.preferences?.theme ?? 'light');
  readonly headline = $derived(headlineOf(this.live, this.position, this.fresh, this.lost, Date.now()));
  /** From the key press until the point is saved or given up. */
  readonly isMeasuring = $derived(!['saved', 'failed', undefined].includes(this.live?.measuring?.state));
  /** Changes whenever a point has been stored. */
  readonly savedPointId = $derived(this.live?.measuring?.state === 'saved' ? this.live.measuring.pointId : undefined);

  start(): void {
    void this.task.run(() => this.loadJob().then(() => this.loadPreferences()));
    listen(
      ({ live, position }) => this.hear(live, position),
      (sentence) => (this.lost = sentence),
    );
  }

  /** Takes effect here at once, so that a screen opened next never measures with the pole height from before. */
  setPreferences(changes: Parameters<typeof api.setPreferences>[0]): Promise<void> {
    if (this.preferences) this.show({ ...this.preferences, ...changes });
    const store = (): Promise<void> => api.setPreferences(changes);
    return (this.preferencesStored = this.preferencesStored.then(store, store));
  }

  readonly setAntenna = async (choice: AntennaChoice): Promise<void> => {
    await api.setAntenna(choice);
    await this.loadPreferences();
  };

  async loadJob(): Promise<void> {
    this.job = await api.currentJob();
  }

  async loadPreferences(): Promise<void> {
    this.show(await api.getPreferences());
  }

  private show(preferences: ApiResult<'getPreferences'>): void {
    document.documentElement.dataset.theme = preferences.theme;
    this.preferences = preferences;
  }

  private hear(live: LiveView | undefined, position: JobPosition | undefined): void {
    const isNew = live?.sessionId !== this.live?.sessionId;
    this.live = live;
    this.position = position;
    this.lastPointId = this.savedPointId ?? this.lastPointId;
    this.lost = undefined;

    // The timer is here, not in the back end, so that the position goes stale even if the back end hangs.
    const freshForMs = live?.epoch?.freshForMs ?? 0;
    this.fresh = freshForMs > 0;
    clearTimeout(this.staleTimer);
    this.staleTimer = window.setTimeout(() => (this.fresh = false), freshForMs);

    if (isNew) {
      this.trace = [];
      void this.task.run(() => this.loadJob());
      if (live?.running) this.screen = 'live';
      if (live?.epoch && !live.replay) void this.task.run(() => this.loadTrace(live.sessionId));
    }
    if (live?.epoch) this.extendTrace(live.epoch);
  }

  private async loadTrace(id: string): Promise<void> {
    const stored = await api.sessionTrace({ id });
    if (id !== this.live?.sessionId) return;
    const firstHeardS = this.trace.at(0)?.elapsedS ?? Infinity;
    this.trace = [...stored.filter(({ elapsedS }) => elapsedS < firstHeardS), ...this.trace];
  }

  private extendTrace(sample: TraceSample): void {
    const last = this.trace.at(-1);
    if (last?.status === sample.status && Math.abs(sample.elapsedS - last.elapsedS) < TRACE.stepS) return;
    const isShown = ({ elapsedS }: TraceSample): boolean =>
      elapsedS < sample.elapsedS && elapsedS >= sample.elapsedS - TRACE.spanS;
    this.trace = [...this.trace.filter(isShown), sample];
  }
}

export const app = new AppState();
