import { z } from 'zod';
import { sessionReview, sessionTrace } from '../session-review';
import { id } from './fields';
import { procedure } from './procedure';

export const sessionProcedures = {
  /** Newest first. */
  listSessions: procedure(z.void(), ({ sessions, points }) =>
    sessions.list().map((session) => ({ ...session, points: points.count({ sessionId: session.id }) })),
  ),

  /** Thinned for a chart. */
  sessionTrace: procedure(
    z.object({ id, span: z.object({ fromS: z.number(), untilS: z.number() }).optional() }),
    ({ sessions }, { id, span }) => sessionTrace(sessions, id, span),
  ),

  /** All that the timeline shows. */
  sessionReview: procedure(z.object({ id }), ({ database }, { id }) => sessionReview(database, id)),
};
