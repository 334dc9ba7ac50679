import { randomUUID } from 'node:crypto';
import { InputError } from '../formats/input-error';
import { JobCoordinates } from '../survey/coordinates/job-coordinates';
import { DEFAULT_JOB_SETTINGS, type Job, type JobSettings } from '../survey/job';
import type { Database } from './database';
import { GridFileStore } from './grid-files';
import { PointStore } from './points';
import { prepared } from './statements';
import { inTransaction } from './transaction';

export interface JobEdit {
  readonly unixMs: number;
  readonly setting: keyof JobSettings;
  readonly before: unknown;
  readonly after: unknown;
}

interface JobRow {
  readonly id: string;
  readonly name: string;
  readonly created_unix_ms: number;
  readonly settings_json: string;
}

/** A site calibration holds only for the coordinates that it was fitted to. */
const UNDER_CALIBRATION = ['system', 'heights', 'frame', 'shiftGrid'] as const;

const json = (value: unknown): string => JSON.stringify(value ?? null);

function jobOf({ id, name, created_unix_ms, settings_json }: JobRow): Job {
  const stored = JSON.parse(settings_json) as Partial<JobSettings>;
  const tolerances = { ...DEFAULT_JOB_SETTINGS.tolerances, ...stored.tolerances };
  return { id, name, createdUnixMs: created_unix_ms, settings: { ...DEFAULT_JOB_SETTINGS, ...stored, tolerances } };
}

/** Jobs and their settings. Names are compared without regard to the case of A to Z. */
export class JobStore {
  readonly grids: GridFileStore;
  private readonly converters = new Map<string, JobCoordinates>();

  constructor(private readonly database: Database) {
    this.grids = new GridFileStore(database);
  }

  /** Newest first. */
  list(): Job[] {
    return prepared<[], JobRow>(this.database, 'SELECT * FROM jobs ORDER BY key DESC').all().map(jobOf);
  }

  find(name: string): Job | undefined {
    const row = prepared<[string], JobRow>(this.database, 'SELECT * FROM jobs WHERE name = ?').get(name);
    return row && jobOf(row);
  }

  get(name: string): Job {
    const job = this.find(name);
    if (!job) throw this.unknown(name);
    return job;
  }

  /** A job's name as it is stored. A job that only a session has named counts too. */
  spelling(name: string, remedy?: string): string {
    const named = prepared<[string], string>(
      this.database,
      'SELECT job_name FROM sessions WHERE job_name = ? COLLATE NOCASE',
    );
    const stored = this.find(name)?.name ?? named.pluck().get(name);
    if (stored === undefined) throw this.unknown(name, remedy);
    return stored;
  }

  create(name: string, settings: Partial<JobSettings>, unixMs: number): Job {
    return inTransaction(this.database, () => {
      const namesake = this.find(name);
      if (namesake) throw new InputError(`There is already a job named "${namesake.name}". Choose another name.`);
      prepared(this.database, 'INSERT INTO jobs (id, name, created_unix_ms, settings_json) VALUES (?, ?, ?, ?)').run(
        randomUUID(),
        name,
        unixMs,
        json({ ...DEFAULT_JOB_SETTINGS, ...settings }),
      );
      return this.get(name);
    });
  }

  /** Keeps what each setting held before. A setting that is given as `undefined` is removed. */
  change(name: string, changes: Partial<JobSettings>, unixMs: number): Job {
    return inTransaction(this.database, () => {
      const { id, settings: before } = this.get(name);
      const after = { ...before, ...changes };
      const changed = (Object.keys(changes) as (keyof JobSettings)[]).filter(
        (setting) => json(before[setting]) !== json(after[setting]),
      );
      const keepsCalibration = before.calibration && !changed.includes('calibration');
      if (keepsCalibration && UNDER_CALIBRATION.some((setting) => changed.includes(setting))) {
        throw new InputError(
          'The site calibration was fitted with the present system, frame and heights. Remove it to change those.',
        );
      }
      const record = prepared(
        this.database,
        `INSERT INTO job_edits (job, unix_ms, setting, before_json, after_json) SELECT key, ?, ?, ?, ? FROM jobs WHERE id = ?`,
      );
      for (const setting of changed) record.run(unixMs, setting, json(before[setting]), json(after[setting]), id);
      prepared(this.database, 'UPDATE jobs SET settings_json = ? WHERE id = ?').run(json(after), id);
      return this.get(name);
    });
  }

  /** Oldest first. */
  edits(name: string): JobEdit[] {
    return prepared<[string], { unix_ms: number; setting: keyof JobSettings; before_json: string; after_json: string }>(
      this.database,
      'SELECT job_edits.* FROM job_edits JOIN jobs ON jobs.key = job WHERE name = ? ORDER BY job_edits.key',
    )
      .all(name)
      .map((row) => ({
        unixMs: row.unix_ms,
        setting: row.setting,
        before: JSON.parse(row.before_json),
        after: JSON.parse(row.after_json),
      }));
  }

  /** A job that is not stored yet has the default settings. */
  settings(name: string): JobSettings {
    return this.find(name)?.settings ?? DEFAULT_JOB_SETTINGS;
  }

  /** Cheap enough to call for every epoch: grids are read again only when the settings have changed. */
  coordinates(name: string): JobCoordinates {
    const settings = this.settings(name);
    const cached = this.converters.get(name);
    if (cached && json(cached.settings) === json(settings)) return cached;
    const coordinates = this.coordinatesFor(settings);
    this.converters.set(name, coordinates);
    return coordinates;
  }

  coordinatesFor(settings: JobSettings): JobCoordinates {
    return new JobCoordinates(settings, (file) => this.grids.read(file));
  }

  private unknown(name: string, remedy?: string): InputError {
    const names = new PointStore(this.database).jobNames().map((other) => `"${other}"`);
    const known = names.length > 0 ? `Its jobs are ${names.join(', ')}` : 'It has no jobs yet';
    return new InputError(`The database has no job named "${name}". ${known}.${remedy ? ` ${remedy}` : ''}`);
  }
}
