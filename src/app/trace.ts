import type { GpsTime } from '../gnss/time';
import type { Enu } from '../gnss/vector';
import type { FixStatus } from '../rover/solution';
import type { SeriesPoint } from '../store/sessions';

/** An epoch as the charts draw it. */
export interface TraceSample {
  /** Since the session's first epoch. */
  readonly elapsedS: number;
  readonly status: FixStatus;
  readonly horizontalSdM?: number;
  readonly verticalSdM?: number;
  readonly satellitesUsed: number;
  readonly correctionAgeS?: number;
  /** From the session's last fixed position. Only stored sessions have it. */
  readonly offsetM?: Enu;
  /** The antenna's, above the ellipsoid. Only stored sessions have it. */
  readonly heightM?: number;
}

export function traceSample(epoch: SeriesPoint, firstTime: GpsTime): TraceSample {
  const sdM = epoch.position?.sdM;
  return {
    elapsedS: epoch.time - firstTime,
    status: epoch.status,
    horizontalSdM: sdM && Math.hypot(sdM.east, sdM.north),
    verticalSdM: sdM?.up,
    satellitesUsed: epoch.satellitesUsed,
    correctionAgeS: epoch.correctionAgeS,
  };
}
