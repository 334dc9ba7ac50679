import { z } from 'zod';
import { localFrame, toEnu, toGeodetic } from '../../gnss/geodesy';
import { subtract } from '../../gnss/vector';
import type { SeriesPoint } from '../../store/sessions';
import { traceSample, type TraceSample } from '../trace';
import { id } from './fields';
import { procedure } from './procedure';

function traceOf(series: readonly SeriesPoint[]): TraceSample[] {
  const last = series.findLast(({ status }) => status === 'fixed') ?? series.findLast(({ position }) => position);
  const originEcef = last?.position?.ecef;
  const frame = originEcef && localFrame(toGeodetic(originEcef));
  return series.map((epoch) => ({
    ...traceSample(epoch, series[0].time),
    offsetM: frame && epoch.position && toEnu(frame, subtract(epoch.position.ecef, originEcef)),
  }));
}

export const sessionProcedures = {
  /** Newest first. */
  listSessions: procedure(z.void(), ({ sessions, points }) =>
    sessions.list().map((session) => ({ ...session, points: points.count({ sessionId: session.id }) })),
  ),

  /** Thinned for a chart. */
  sessionTrace: procedure(z.object({ id }), ({ sessions }, { id }) => traceOf(sessions.series(id))),

  sessionEvents: procedure(z.object({ id }), ({ sessions }, { id }) => sessions.events(id)),
};
