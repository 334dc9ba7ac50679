import { InputError } from '../formats/input-error';
import type { Database } from '../store/database';
import { PointStore } from '../store/points';
import { SessionStore } from '../store/sessions';
import { antennaOf } from '../survey/antenna';
import { AntennaCatalogue } from './antenna-catalogue';
import type { ApiEvent } from './api/bridge';
import { FieldSession, type FieldSetup } from './field-session';
import { HeldFiles } from './held-files';
import { Preferences } from './preferences';

/** An open database and the session that runs on it: all that the API's procedures work with. */
export class Workspace {
  readonly sessions: SessionStore;
  readonly points: PointStore;
  readonly preferences: Preferences;
  readonly antennas = new AntennaCatalogue();
  readonly files = new HeldFiles();
  /** The running session, or the last one. */
  field?: FieldSession;
  private readonly listeners = new Set<(event: ApiEvent) => void>();
  private announcement?: NodeJS.Immediate;

  constructor(readonly database: Database) {
    this.sessions = new SessionStore(database);
    this.points = new PointStore(database);
    this.preferences = new Preferences(database);
  }

  connect(setup: Omit<FieldSetup, 'calibration'>): void {
    if (this.field?.isRunning) throw new InputError('A session is running. Stop it before you start another.');
    this.field?.requireNothingPending();
    const { calibration } = this.preferences.values;
    this.field = new FieldSession({ ...setup, calibration }, this, () => this.announce());
    this.announce();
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
    await this.field?.stop();
    this.field?.measuring?.save();
    this.listeners.clear();
    this.files.close();
    this.database.close();
  }

  private liveEvent(): ApiEvent {
    const { poleHeightM, calibration } = this.preferences.values;
    return { kind: 'live', live: this.field?.view({ poleHeightM, antenna: antennaOf(calibration) }) };
  }
}
