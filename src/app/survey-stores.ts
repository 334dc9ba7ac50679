import type { Database } from '../store/database';
import { JobStore } from '../store/jobs';
import { KnownPointStore } from '../store/known-points';
import { PointStore } from '../store/points';
import { SessionStore } from '../store/sessions';
import { JobPlaces } from './field/job-places';
import type { Workspace } from './workspace';

/** As much of a workspace as imports and exports need, which the command line can have without a receiver. */
export type SurveyStores = Pick<Workspace, 'database' | 'jobs' | 'points' | 'knownPoints' | 'sessions' | 'places'>;

export function surveyStores(database: Database): SurveyStores {
  const stores = {
    jobs: new JobStore(database),
    points: new PointStore(database),
    knownPoints: new KnownPointStore(database),
  };
  return { ...stores, database, sessions: new SessionStore(database), places: new JobPlaces(stores) };
}
