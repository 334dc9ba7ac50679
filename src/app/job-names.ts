// The two jobs that Trigpoint makes by itself.
import type { JobStore } from '../store/jobs';
import type { JobSettings } from '../survey/job';
import type { Workspace } from './workspace';

/** Takes the points of someone who measures before making a job. */
export const DEFAULT_JOB = 'Default';
/** Simulated points never share a job with real ones. */
export const DEMO_JOB = 'Demo';

/** The zone that the simulated site lies in. */
const DEMO_SETTINGS: Partial<JobSettings> = {
  system: {
    name: 'WGS 84 / UTM zone 50S',
    code: 'EPSG:32750',
    definition: '+proj=utm +zone=50 +south +datum=WGS84 +units=m',
    datum: 'WGS 84',
    unit: 'm',
    bounds: { southDeg: -80, northDeg: 0, westDeg: 114, eastDeg: 120 },
  },
};

export function prepareJob(jobs: JobStore, name: string): void {
  if (!jobs.find(name)) jobs.create(name, name === DEMO_JOB ? DEMO_SETTINGS : {}, Date.now());
}

export const jobForRealPoints = ({ chosenJob, points }: Workspace): string =>
  [chosenJob, ...points.jobNames()].find((name) => name !== DEMO_JOB) ?? DEFAULT_JOB;
