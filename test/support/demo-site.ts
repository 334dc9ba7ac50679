import { join } from 'node:path';
import { DEMO_JOB, prepareJob } from '../../src/app/job-names';
import { openDatabase } from '../../src/store/database';
import { JobStore } from '../../src/store/jobs';
import { KnownPointStore } from '../../src/store/known-points';
import { temporaryFolder } from './programs';

/** The simulated antenna, at 32.004° S 115.895° E, in the demo job's UTM zone 50S by `cs2cs`. */
export const DEMO_ANTENNA = { eastingM: 395628.5179, northingM: 6458587.5001, heightM: 24 };

/** A control or design point, so far from the simulated antenna. */
export const knownAt = (name, kind, east = 0, north = 0, up = 0) => ({
  name,
  kind,
  code: '',
  note: '',
  eastingM: DEMO_ANTENNA.eastingM + east,
  northingM: DEMO_ANTENNA.northingM + north,
  heightM: DEMO_ANTENNA.heightM + up,
});

/** Gives the path of a new database whose demo job has these control and design points. */
export function demoSite(known, settings = {}) {
  const path = join(temporaryFolder(), 'site.db');
  const database = openDatabase(path);
  const jobs = new JobStore(database);
  prepareJob(jobs, DEMO_JOB);
  jobs.change(DEMO_JOB, settings, 0);
  new KnownPointStore(database).add(DEMO_JOB, known, 0);
  database.close();
  return path;
}
