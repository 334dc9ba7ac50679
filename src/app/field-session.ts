import { InputError } from '../formats/input-error';
import type { AntennaCalibration } from '../gnss/antenna';
import { formatSource, type Source } from '../links/source';
import { DEFAULT_SETTINGS, type RoverProducts, type RoverSettings } from '../rover/settings';
import type { SessionStore } from '../store/sessions';
import { antennaOf } from '../survey/antenna';
import type { UnitDetails } from '../survey/coordinates/units';
import { isPrecise, Occupation, type Demands } from '../survey/occupation';
import { markBelow, type Antenna, type Measurement, type Mounting } from '../survey/point';
import { LiveStatus, type LiveView } from './live-view';
import { Measuring } from './measuring';
import { startSession, type LinkChoices, type Session, type SessionEvent } from './session';

export interface FieldSetup extends LinkChoices {
  readonly receiver: Source;
  readonly corrections: Source;
  readonly job: string;
  readonly calibration?: AntennaCalibration;
  readonly engine?: Pick<RoverSettings, 'motion' | 'bands' | 'systems'>;
  readonly products?: Partial<RoverProducts>;
}

export interface Stores {
  readonly sessions: SessionStore;
}

/** A session as the surveyor uses it: its status, and the point being measured. */
export class FieldSession {
  measuring?: Measuring;
  private readonly status = new LiveStatus();
  private readonly session: Session;
  readonly id: string;
  private readonly appliedAntenna?: Antenna;

  constructor(
    public setup: FieldSetup,
    stores: Stores,
    private readonly onChange: (event: SessionEvent) => void,
  ) {
    const { receiver, corrections, job, calibration, engine, products, enableRaw, approximateEcef } = setup;
    this.appliedAntenna = antennaOf(calibration);
    this.session = startSession({
      receiver,
      corrections,
      enableRaw,
      approximateEcef,
      // The pole belongs to each point, so the engine never applies one.
      settings: {
        ...DEFAULT_SETTINGS,
        ...engine,
        antennaHeightM: 0,
        ...(calibration && { antennaType: calibration.type }),
      },
      products: { ephemerides: [], antennas: calibration ? [calibration] : [], ...products },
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

  /** `store` returns the point's id once it is committed. */
  measure(
    name: string,
    epochs: number,
    demands: Demands,
    unit: UnitDetails,
    store: (measurement: Measurement) => string,
  ): void {
    this.requireNothingPending();
    const present = this.status.present(performance.now());
    if (!present?.position) throw new InputError('There is no present position, so nothing can be measured.');
    if (demands !== 'any-position') {
      if (present.status !== 'fixed') throw new InputError('The position is not fixed. Wait for FIXED, then measure.');
      if (!isPrecise(present.position, demands)) {
        throw new InputError("The precision is outside the job's tolerance. Wait for it to improve, then measure.");
      }
    }
    const { corrections } = this.setup;
    const origin = {
      appliedAntenna: this.appliedAntenna,
      sessionId: this.id,
      corrections: formatSource(corrections.kind === 'ntrip' ? { ...corrections, user: undefined } : corrections),
      simulated: this.session.simulated,
    };
    const occupation = new Occupation(epochs, present.time, demands, unit);
    this.measuring = new Measuring(name, occupation, (average) => store({ ...average, ...origin }));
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
    this.onChange(event);
  }
}
