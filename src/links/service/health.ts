import { formatGpsTime } from '../../gnss/time';
import type { LinkState } from '../link';
import type { NetworkService } from './network-service';
import type { StationStatus } from './running-network';

/** The health endpoint's answer. Anyone may ask for it, so it names no address, user or rover's position. */
export interface Health {
  /** `degraded`: corrections go out, but a station or a push is missing. `down`: a rover could not work. */
  readonly status: 'ok' | 'degraded' | 'down';
  readonly problems: readonly string[];
  readonly timeGps?: string;
  readonly ageS?: number;
  readonly satellites: number;
  readonly restarts: number;
  readonly stations: readonly (StationStatus & { readonly link?: LinkState })[];
  /** By mountpoint. */
  readonly rovers: Readonly<Record<string, number>>;
  readonly pushes: readonly LinkState[];
}

const LEAST_SATELLITES = 5;
/** Corrections have stopped when this long has passed beyond two of their intervals. */
const OVERDUE_S = 10;
const SLOWEST_INTERVAL_S = 30;

function problemOf({ name, punctuality, excluded, fixedSatellites }: StationStatus): string | undefined {
  const faults = {
    waiting: 'has sent no epoch yet',
    silent: 'is silent',
    late: 'is late',
    'wrong-time': 'has the wrong time',
  };
  if (punctuality !== 'on-time') return `${name} ${faults[punctuality]}.`;
  if (excluded) return `${name} is left out, since its coordinates disagree with its observations.`;
  return fixedSatellites < LEAST_SATELLITES - 1 ? `${name} is not fixed to the network.` : undefined;
}

export function healthOf(
  { report, links, restarts, correctedAtMs }: Pick<NetworkService, 'report' | 'links' | 'restarts' | 'correctedAtMs'>,
  served: Pick<Health, 'rovers' | 'pushes'>,
  nowMs: number,
): Health {
  const { time, intervalS = SLOWEST_INTERVAL_S, satellites, fault } = report;
  const ageS = correctedAtMs === undefined ? undefined : Math.round(nowMs - correctedAtMs) / 1000;
  let stoppage = fault;
  if (ageS === undefined) stoppage ??= 'No corrections have gone out yet.';
  else if (ageS > OVERDUE_S + 2 * Math.min(intervalS, SLOWEST_INTERVAL_S)) {
    stoppage ??= `No corrections have gone out for ${Math.round(ageS)} s.`;
  } else if (satellites < LEAST_SATELLITES) stoppage ??= `Only ${satellites} satellites have corrections.`;
  const pushFault = served.pushes.some((state) => state !== 'connected')
    ? 'A push to another caster is down.'
    : undefined;
  const problems = [stoppage, ...report.stations.map(problemOf), pushFault].filter((text) => text !== undefined);
  return {
    status: stoppage ? 'down' : problems.length > 0 ? 'degraded' : 'ok',
    problems,
    timeGps: time === undefined ? undefined : formatGpsTime(time),
    ageS,
    satellites,
    restarts,
    stations: report.stations.map((station) => ({ ...station, link: links.get(station.name)?.state })),
    ...served,
  };
}
