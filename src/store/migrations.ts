import { OFFICE_SCHEMA } from './office-schema';
import { CONNECTIONS_SCHEMA } from './connections-schema';
import { FRAME_SCHEMA } from './frame-schema';
import { PURPOSE_SCHEMA } from './purpose-schema';
import { JOBS_SCHEMA } from './jobs-schema';
import { SESSIONS_SCHEMA } from './sessions-schema';
import { SURVEY_SCHEMA } from './survey-schema';

/**
 * The SQL that takes a database from each version to the next; the version is how many have run. Once released, an
 * entry never changes: a change to the schema is a new entry at the end.
 */
export const MIGRATIONS: readonly string[] = [
  SESSIONS_SCHEMA,
  SURVEY_SCHEMA,
  PURPOSE_SCHEMA,
  JOBS_SCHEMA,
  OFFICE_SCHEMA,
  CONNECTIONS_SCHEMA,
  FRAME_SCHEMA,
];
