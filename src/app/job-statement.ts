import { toUnixMs } from '../gnss/time';
import type { JobCoordinates } from '../survey/coordinates/job-coordinates';
import { frameConflict, placeWarnings, statementOf, type Statement } from '../survey/coordinates/statement';
import { markOf } from '../survey/point';
import type { SurveyStores } from './survey-stores';

const MS_PER_YEAR = 365.2425 * 86_400_000;

/** What these settings come to, with the warnings that arise from the job's points and sessions. */
export function jobStatement({ points, sessions }: SurveyStores, job: string, coordinates: JobCoordinates): Statement {
  const statement = statementOf(coordinates);
  const newest = points.list({ job }, 0, 1).at(0);
  const atPlace = newest && !statement.refusal ? placeWarnings(coordinates, newest.name, markOf(newest).ecef) : [];

  // A session that began in another job may have given points to this one.
  const conflict = sessions
    .list()
    .flatMap(({ id, jobName, frame, firstTime, startedUnixMs }) => {
      if (!frame) return [];
      const isOfJob = jobName === job || points.hasAnyFrom(job, id);
      const epoch = 1970 + (firstTime === undefined ? startedUnixMs : toUnixMs(firstTime)) / MS_PER_YEAR;
      return (isOfJob && frameConflict(coordinates.settings, { service: frame, name: 'the ITRF', epoch })) || [];
    })
    .slice(0, 1);
  return { ...statement, warnings: [...conflict, ...atPlace, ...statement.warnings] };
}
