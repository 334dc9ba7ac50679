import { mean } from '../estimation/statistics';
import { localFrame, toEnu, toGeodetic } from '../gnss/geodesy';
import type { GpsTime } from '../gnss/time';
import { add, scale, subtract, ZERO, type Enu, type Vector3 } from '../gnss/vector';
import type { FixStatus, Position, Solution } from '../rover/solution';
import { UNITS, type UnitDetails } from './coordinates/units';
import type { Tolerances } from './job';
import type { Average } from './point';

/** An epoch further than this from the average so far was not taken on the same mark. */
const STILL_WITHIN_M = { across: 0.05, up: 0.1 } as const;
/** Nothing shows that the pole stayed on the mark until the first epoch, so that has to come soon. */
const FIRST_EPOCH_WITHIN_S = 10;

/** A position that is not fixed wanders by itself, so only a step of this many standard deviations is a movement. */
const WANDER_SDS = 4;
const WORST_FIRST: readonly FixStatus[] = ['single', 'float', 'fixed'];

export type Precision = Pick<Tolerances, 'horizontalM' | 'verticalM'>;
/** Which epochs count: fixed ones of this precision, or, when the surveyor has chosen so, any with a position. */
export type Demands = Precision | 'any-position';
const ANY_FIX: Precision = { horizontalM: Infinity, verticalM: Infinity };

export const isPrecise = ({ sdM }: Pick<Position, 'sdM'>, { horizontalM, verticalM }: Precision): boolean =>
  Math.hypot(sdM.east, sdM.north) <= horizontalM && sdM.up <= verticalM;

export type Waiting = 'waiting-for-fix' | 'waiting-for-precision';

export type OccupationProgress =
  | { readonly state: 'averaging' | Waiting; readonly epochs: number }
  | { readonly state: 'complete'; readonly average: Average }
  | { readonly state: 'failed'; readonly why: string };

const fromCentre = (centre: Vector3, ecef: Vector3): Enu =>
  toEnu(localFrame(toGeodetic(centre)), subtract(ecef, centre));

/**
 * Epochs seconds apart share their multipath and atmosphere, so the average is as uncertain as one epoch, or as the
 * epochs' scatter where that is greater. It does not improve by √n.
 */
function averagePosition(positions: readonly Position[], centre: Vector3): Position {
  const offsetsM = positions.map(({ ecef }) => fromCentre(centre, ecef));
  const sdM = (axis: keyof Enu): number => {
    const reportedM2 = mean(positions.map((position) => position.sdM[axis] ** 2));
    const squaresM2 = offsetsM.reduce((sum, offsetM) => sum + offsetM[axis] ** 2, 0);
    return Math.sqrt(Math.max(reportedM2, squaresM2 / Math.max(1, positions.length - 1)));
  };
  const covarianceM2 = (pair: keyof Position['covarianceM2']): number =>
    mean(positions.map((position) => position.covarianceM2[pair]));
  return {
    ecef: centre,
    sdM: { east: sdM('east'), north: sdM('north'), up: sdM('up') },
    covarianceM2: {
      eastNorth: covarianceM2('eastNorth'),
      eastUp: covarianceM2('eastUp'),
      northUp: covarianceM2('northUp'),
    },
  };
}

const failed = (why: string): OccupationProgress => ({ state: 'failed', why });

/** Averages the epochs of a pole that stands on one mark. It is over once it is complete or has failed. */
export class Occupation {
  private readonly positions: Position[] = [];
  private readonly statuses = new Set<FixStatus>();
  private centre: Vector3 = ZERO;
  private from?: GpsTime;

  /** `latest` is the time of the last solution before the occupation began. */
  constructor(
    readonly epochsWanted: number,
    private latest: GpsTime,
    readonly demands: Demands = ANY_FIX,
    /** For the sentence about a movement. */
    private readonly unit: UnitDetails = UNITS.m,
  ) {}

  add(solution: Solution): OccupationProgress {
    const { time, status, position } = solution;
    const waiting = this.waitFor(solution);
    if (this.from === undefined && (waiting || time - this.latest > FIRST_EPOCH_WITHIN_S)) {
      return waiting === 'waiting-for-precision'
        ? failed("The precision went outside the job's tolerance as the measurement began. Wait, and measure again.")
        : failed('The fix was lost as the measurement began. Wait for FIXED and measure again.');
    }
    if (waiting || !position) return { state: waiting ?? 'waiting-for-fix', epochs: this.positions.length };
    if (time <= this.latest) return { state: 'averaging', epochs: this.positions.length };

    this.statuses.add(status);
    const movement = this.from === undefined ? undefined : this.movementTo(position);
    if (movement) return failed(`The position moved ${movement}. Hold the pole still and measure again.`);

    this.from ??= time;
    this.latest = time;
    const epochs = this.positions.push(position);
    this.centre = add(this.centre, scale(subtract(position.ecef, this.centre), 1 / epochs));
    if (epochs < this.epochsWanted) return { state: 'averaging', epochs };
    const average = averagePosition(this.positions, this.centre);
    if (this.demands !== 'any-position' && !isPrecise(average, this.demands)) {
      return failed("The epochs scatter more than the job's tolerance. Hold the pole still and measure again.");
    }
    return {
      state: 'complete',
      average: { position: average, status: this.worstStatus, epochs, from: this.from, until: time },
    };
  }

  private get worstStatus(): FixStatus {
    return WORST_FIRST.find((status) => this.statuses.has(status)) ?? 'none';
  }

  private waitFor({ status, position }: Solution): Waiting | undefined {
    if (!position) return 'waiting-for-fix';
    if (this.demands === 'any-position') return undefined;
    if (status !== 'fixed') return 'waiting-for-fix';
    return isPrecise(position, this.demands) ? undefined : 'waiting-for-precision';
  }

  private movementTo(position: Position): string | undefined {
    const { east, north, up } = fromCentre(this.centre, position.ecef);
    const wanderM = (sdOf: (sdM: Enu) => number): number =>
      this.worstStatus === 'fixed'
        ? 0
        : WANDER_SDS * Math.max(...[position, ...this.positions].map(({ sdM }) => sdOf(sdM)));
    const told = (lengthM: number): string => `${(lengthM / this.unit.metres).toFixed(2)} ${this.unit.symbol}`;
    const acrossM = Math.hypot(east, north);
    if (acrossM > STILL_WITHIN_M.across + wanderM((sdM) => Math.hypot(sdM.east, sdM.north)))
      return `${told(acrossM)} sideways`;
    if (Math.abs(up) > STILL_WITHIN_M.up + wanderM((sdM) => sdM.up))
      return `${told(Math.abs(up))} ${up > 0 ? 'up' : 'down'}`;
    return undefined;
  }
}
