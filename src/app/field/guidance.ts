import { RAD_PER_DEG } from '../../gnss/geodesy';
import { derive, type Derived } from '../../survey/coordinates/derived';
import type { Tolerances } from '../../survey/job';
import { bearingDeg, differences, lengthM, type Place } from '../../survey/plane';
import type { Target } from '../../survey/purpose';
import { compare, intendedPlace, judge, type Aim, type Verdict } from '../../survey/stake-out';
import type { EpochView } from '../live-view';
import type { JobPlaces } from './job-places';

/** What the surveyor has chosen to check on or stake out. */
export interface Errand {
  readonly job: string;
  readonly kind: 'check' | 'stake';
  readonly target: Target;
}

/** The pole against where it should be. */
export interface Guidance extends Verdict {
  readonly intended: Place;
  /** From the pole to there. */
  readonly bearingDeg: number;
  /** Set when the pole is beside no part of the line. */
  readonly beyond?: 'start' | 'end';
}

export interface ErrandView extends Errand {
  readonly way: Derived<{ readonly aim: Aim; readonly lineLengthM?: number; readonly guidance?: Guidance }>;
}

/** The present position as the job sees it. */
export interface JobPosition {
  /** Absent without a position. `trueNorthDeg` is the grid bearing of true north. */
  readonly rover?: Derived<Required<Place> & { readonly trueNorthDeg: number }>;
  /** Whether its precision is within the job's tolerances. */
  readonly horizontalOk: boolean;
  readonly verticalOk: boolean;
  readonly errand?: ErrandView;
}

const lineLengthM = (aim: Aim): number | undefined =>
  aim.kind === 'line' ? lengthM(differences(aim.from, aim.to)) : undefined;

function guide(kind: Errand['kind'], aim: Aim, rover: Place, tolerances: Tolerances): Guidance {
  const intended = intendedPlace(aim, rover);
  const verdict = judge(kind, compare(aim, rover), tolerances);
  const stationM = verdict.line?.stationM ?? 0;
  const slackM = tolerances.checkHorizontalM;
  const beyond = stationM < -slackM ? 'start' : stationM > (lineLengthM(aim) ?? 0) + slackM ? 'end' : undefined;
  return { ...verdict, intended, bearingDeg: bearingDeg(differences(rover, intended)), beyond };
}

export function jobPosition(
  places: JobPlaces,
  job: string,
  tolerances: Tolerances,
  epoch: EpochView | undefined,
  errand: Errand | undefined,
): JobPosition {
  const ecef = epoch?.mark?.ecef;
  const rover =
    ecef &&
    derive(() => {
      const grid = places.grid(job, ecef);
      const place = grid.placeOf(ecef);
      return { ...place, trueNorthDeg: -grid.factorsAt(place).convergenceRad / RAD_PER_DEG };
    });
  const wayTo = ({ kind, target }: Errand): ErrandView['way'] =>
    derive(() => {
      const aim = places.aimAt(job, target);
      return {
        aim,
        lineLengthM: lineLengthM(aim),
        guidance: rover?.ok ? guide(kind, aim, rover, tolerances) : undefined,
      };
    });
  return {
    rover,
    horizontalOk: (epoch?.horizontalSdM ?? Infinity) <= tolerances.horizontalM,
    verticalOk: (epoch?.verticalSdM ?? Infinity) <= tolerances.verticalM,
    errand: errand?.job === job ? { ...errand, way: wayTo(errand) } : undefined,
  };
}
