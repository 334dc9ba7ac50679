import type { NetworkView } from '../../app/network-desk';

export type StationView = NetworkView['health']['stations'][number];

interface Word {
  readonly word: string;
  readonly tone: 'good' | 'caution' | 'bad' | 'idle';
}

export function headlineOf({ state, health }: NetworkView): Word {
  if (state !== 'running') return { word: state.toUpperCase(), tone: state === 'failed' ? 'bad' : 'idle' };
  if (health.status === 'down') return { word: 'NO CORRECTIONS', tone: 'bad' };
  return health.status === 'ok' ? { word: 'SERVING', tone: 'good' } : { word: 'DEGRADED', tone: 'caution' };
}

const FAULTS = { waiting: 'No data', silent: 'Silent', late: 'Late', 'wrong-time': 'Wrong time' };

export function stationWord({ punctuality, excluded, fixedSatellites }: StationView): Word {
  if (punctuality !== 'on-time') return { word: FAULTS[punctuality], tone: 'bad' };
  if (excluded) return { word: 'Left out', tone: 'bad' };
  return fixedSatellites > 0 ? { word: 'In use', tone: 'good' } : { word: 'Not fixed', tone: 'caution' };
}

export const millimetres = (valueM: number): string => (1000 * valueM).toFixed(0);
