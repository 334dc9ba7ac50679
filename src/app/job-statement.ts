import type { JobCoordinates } from '../survey/coordinates/job-coordinates';
import { placeWarnings, statementOf, type Statement } from '../survey/coordinates/statement';
import { markOf } from '../survey/point';
import type { SurveyStores } from './survey-stores';

/** What these settings come to, with the warnings that arise from what the job already holds. */
export function jobStatement({ points }: SurveyStores, job: string, coordinates: JobCoordinates): Statement {
  const statement = statementOf(coordinates);
  const newest = points.list({ job }, 0, 1).at(0);
  const atPlace = newest && !statement.refusal ? placeWarnings(coordinates, newest.name, markOf(newest).ecef) : [];
  return { ...statement, warnings: [...atPlace, ...statement.warnings] };
}
