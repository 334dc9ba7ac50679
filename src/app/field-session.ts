import { InputError } from '../formats/input-error';
import type { AntennaCalibration } from '../gnss/antenna';
import { formatSource, type Source } from '../links/source';
import { DEFAULT_SETTINGS } from '../rover/settings';
import type { PointStore } from '../store/points';
import type { SessionStore } from '../store/sessions';
import { antennaOf } from '../survey/antenna';
import { markBelow, type Antenna, type Label, type Mounting } from '../survey/point';
import { LiveStatus, type LiveView } from './live-view';
import { Measuring } from './measuring';
import { startSession, type Session, type SessionEvent } from './session';

export interface FieldSetup {
  readonly receiver: Source;
  readonly corrections: Source;
  readonly job: string;
  readonly calibration?: AntennaCalibration;
}

export interface Stores {
  readonly sessions: SessionStore;
  readonly points: PointStore;
}

/** A session as the surveyor uses it: its status, and the point being measured. */
export class FieldSession {
  measuring?: Measuring;
  private readonly status = new LiveStatus();
  private readonly session: Session;
  private readonly id: string;
  private readonly appliedAntenna?: Antenna;

  constructor(
    public setup: FieldSetup,
    private readonly stores: Stores,
    private readonly onChange: () => void,
  ) {
    const { receiver, corrections, job, calibration } = setup;
    this.appliedAntenna = antennaOf(calibration);
    this.session = startSession({
      receiver,
      corrections,
      // The pole belongs to each point, so the engine never applies one.
      settings: { ...DEFAULT_SETTINGS, antennaHeightM: 0, ...(calibration && { antennaType: calibration.type }) },
      products: { ephemerides: [], antennas: calibration ? [calibration] : [] },
      store: stores.sessions,
      jobName: job,
      onEvent: (event) => this.hear(event),
    });
    if (this.session.id === undefined) throw new Error('a stored session has no id');
    this.id = this.session.id;
  }

  get isRunning(): boolean {
    return this.status.end === undefined;
  }

  async stop(): Promise<void> {
    await this.session.stop();
  }

  view(mounting: Mounting): LiveView {
    return {
      sessionId: this.id,
      job: this.setup.job,
      simulated: this.session.simulated,
      ...this.status.view(
        performance.now(),
        ({ position }) => position && markBelow(position.ecef, this.appliedAntenna, mounting),
      ),
      measuring: this.measuring?.view,
    };
  }

  measure(point: Label & Mounting, epochs: number): void {
    this.requireNothingPending();
    const present = this.status.present(performance.now());
    if (present?.status !== 'fixed') throw new InputError('The position is not fixed. Wait for FIXED, then measure.');
    const { corrections, job } = this.setup;
    const origin = {
      appliedAntenna: this.appliedAntenna,
      sessionId: this.id,
      corrections: formatSource(corrections.kind === 'ntrip' ? { ...corrections, user: undefined } : corrections),
      simulated: this.session.simulated,
    };
    this.measuring = new Measuring(point.name, epochs, present.time, (average) => {
      return this.stores.points.add(job, { ...point, measurement: { ...average, ...origin } }, Date.now()).id;
    });
  }

  requireNothingPending(): void {
    if (this.measuring && !this.measuring.isOver) {
      throw new InputError(`Point ${this.measuring.view.name} is not saved yet. Finish or cancel it first.`);
    }
  }

  private hear(event: SessionEvent): void {
    this.status.hear(event, performance.now(), Date.now());
    if (event.kind === 'solution') this.measuring?.add(event.solution);
    if (event.kind === 'ended') this.measuring?.abandon('The session ended before the measurement did.');
    this.onChange();
  }
}
