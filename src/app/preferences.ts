import type { AntennaCalibration } from '../gnss/antenna';
import type { Database } from '../store/database';
import { PreferenceStore } from '../store/preferences';

/** These names are stored. */
export interface PreferenceValues {
  readonly theme: 'light' | 'dark';
  readonly poleHeightM: number;
  readonly calibration?: AntennaCalibration;
  /** The name of the current job. */
  readonly job?: string;
  /** The local TCP port on which the position is served as NMEA. */
  readonly nmeaPort?: number;
}

const DEFAULTS: PreferenceValues = { theme: 'light', poleHeightM: 0 };

export class Preferences {
  values: PreferenceValues;
  private readonly store: PreferenceStore;

  constructor(database: Database) {
    this.store = new PreferenceStore(database);
    const stored = Object.entries(this.store.read()).filter(([, value]) => value !== null);
    this.values = { ...DEFAULTS, ...Object.fromEntries(stored) };
  }

  change(changes: Partial<PreferenceValues>): void {
    this.store.write(changes);
    this.values = { ...this.values, ...changes };
  }
}
