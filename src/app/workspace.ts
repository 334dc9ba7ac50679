import { InputError } from '../formats/input-error';
import type { Speed } from '../links/source';
import type { Database } from '../store/database';
import { JobStore } from '../store/jobs';
import { KnownPointStore } from '../store/known-points';
import { PointStore } from '../store/points';
import { SessionStore } from '../store/sessions';
import { antennaOf } from '../survey/antenna';
import { AntennaCatalogue } from './antenna-catalogue';
import type { ApiEvent } from './api/bridge';
import { Connections } from './connections';
import { FieldSession, type FieldSetup } from './field-session';
import { jobPosition, type Errand } from './field/guidance';
import { JobPlaces } from './field/job-places';
import { HeldFiles } from './held-files';
import { DEFAULT_JOB, DEMO_JOB, prepareJob } from './job-names';
import { PointTable } from './point-table';
import type { Reprocessing } from './reprocessing';
import { NetworkDesk } from './network-desk';
import { NmeaService } from './nmea-service';
import { OfficeDesk } from './office-desk';
import type { Vault } from './passwords';
import { Preferences } from './preferences';
import { ReplayPlayer } from './replay-player';
import type { SessionEvent } from './session';

/** An open database and the session that runs on it: all that the API's procedures work with. */
export class Workspace {
  readonly sessions: SessionStore;
  readonly points: PointStore;
  readonly knownPoints: KnownPointStore;
  readonly jobs: JobStore;
  readonly preferences: Preferences;
  readonly antennas = new AntennaCatalogue();
  readonly files = new HeldFiles();
  readonly network = new NetworkDesk();
  readonly desk = new OfficeDesk(this);
  readonly pointTable = new PointTable(this);
  /** The session that is being solved again, or the last one. */
  reprocessing?: Reprocessing;
  readonly places = new JobPlaces(this);
  /** What is being checked on or staked out. */
  errand?: Errand;
  /** The running session, or the last one. */
  field?: FieldSession;
  /** A stored session that is on the screen instead. Nothing can be measured from it, since it is no `field`. */
  replay?: ReplayPlayer;
  readonly connections: Connections;
  readonly nmea: NmeaService;
  private readonly listeners = new Set<(event: ApiEvent) => void>();
  private announcement?: NodeJS.Immediate;

  constructor(
    readonly database: Database,
    vault?: Vault,
  ) {
    this.sessions = new SessionStore(database);
    this.points = new PointStore(database);
    this.knownPoints = new KnownPointStore(database);
    this.jobs = new JobStore(database);
    this.preferences = new Preferences(database);
    this.connections = new Connections(database, vault);
    this.nmea = new NmeaService(this.preferences);
  }

  /** The one whose coordinates the screens show: that of a replay, while it lasts. */
  get currentJob(): string {
    const replayed = this.replay?.jobName;
    return (replayed && this.jobs.find(replayed)?.name) ?? this.chosenJob;
  }

  /** The one that takes the next points. */
  get chosenJob(): string {
    if (this.field?.isRunning) return this.field.setup.job;
    return this.preferences.values.job ?? this.points.jobNames().at(0) ?? DEFAULT_JOB;
  }

  /** A running session goes on, and its next points go into this job. A replay of another job ends. */
  chooseJob(name: string): void {
    const job = this.jobs.spelling(name);
    this.requireFreeToChoose(job);
    this.preferences.change({ job });
    if (this.field?.isRunning) this.field.setup = { ...this.field.setup, job };
    if (this.currentJob !== job) void this.endReplay();
    this.announce();
  }

  requireFreeToChoose(job: string): void {
    if (!this.field?.isRunning || job === this.field.setup.job) return;
    this.field.requireNothingPending();
    if (job === DEMO_JOB || this.field.setup.job === DEMO_JOB) {
      throw new InputError('Simulated points never share a job with real ones. Stop the session, then change the job.');
    }
  }

  connect(setup: Omit<FieldSetup, 'calibration'>): void {
    if (this.field?.isRunning) throw new InputError('A session is running. Stop it before you start another.');
    this.field?.requireNothingPending();
    const { calibration } = this.preferences.values;
    prepareJob(this.jobs, setup.job);
    this.preferences.change({ job: setup.job });
    this.field = new FieldSession({ ...setup, calibration }, this, (event) => this.hear(event));
    void this.endReplay();
  }

  startReplay(id: string, speed: Speed): void {
    if (this.field?.isRunning) throw new InputError('A session is running. Stop it before you replay one.');
    this.field?.requireNothingPending();
    const replay = new ReplayPlayer(this.sessions, id, speed, () => this.announce());
    void this.endReplay();
    [this.field, this.replay] = [undefined, replay];
  }

  async endReplay(): Promise<void> {
    const { replay } = this;
    this.replay = undefined;
    this.announce();
    await replay?.stop();
  }

  subscribe(listener: (event: ApiEvent) => void): () => void {
    this.listeners.add(listener);
    listener(this.liveEvent());
    return () => void this.listeners.delete(listener);
  }

  /** Tells the listeners the present state, once for a whole burst of changes. */
  announce(): void {
    this.announcement ??= setImmediate(() => {
      this.announcement = undefined;
      const event = this.liveEvent();
      for (const listener of this.listeners) listener(event);
    });
  }

  async close(): Promise<void> {
    await this.connections.stopChecking();
    await this.replay?.stop();
    await this.field?.stop();
    await this.nmea.close();
    await this.network.close();
    this.field?.measuring?.save();
    await this.reprocessing?.cancel();
    await this.desk.lock;
    clearImmediate(this.announcement);
    this.listeners.clear();
    this.files.close();
    this.database.close();
  }

  private hear(event: SessionEvent): void {
    if (event.kind === 'solution' && this.field) this.nmea.send(event.solution, this.field);
    this.announce();
  }

  private liveEvent(): ApiEvent {
    const { poleHeightM, calibration } = this.preferences.values;
    const live = this.replay?.view() ?? this.field?.view({ poleHeightM, antenna: antennaOf(calibration) });
    if (!live) return { kind: 'live' };
    const job = this.currentJob;
    const errand = live.replay ? undefined : this.errand;
    const position = jobPosition(this.places, job, this.jobs.settings(job).tolerances, live.epoch, errand);
    return { kind: 'live', live, position };
  }
}
