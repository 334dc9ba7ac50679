import { localFrame, toEnu, toGeodetic } from '../gnss/geodesy';
import type { GpsTime } from '../gnss/time';
import { add, scale, subtract, ZERO, type Enu, type Vector3 } from '../gnss/vector';
import type { Position, Solution } from '../rover/solution';
import type { Average } from './point';

/** An epoch further than this from the average so far was not taken on the same mark. */
const STILL_WITHIN_M = { across: 0.05, up: 0.1 } as const;
/** Nothing shows that the pole stayed on the mark until the first epoch, so that has to come soon. */
const FIRST_EPOCH_WITHIN_S = 10;

export type OccupationProgress =
  | { readonly state: 'averaging' | 'waiting-for-fix'; readonly epochs: number }
  | { readonly state: 'complete'; readonly average: Average }
  | { readonly state: 'failed'; readonly why: string };

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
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

/** Averages the fixed epochs of a pole that stands on one mark. It is over once it is complete or has failed. */
export class Occupation {
  private readonly positions: Position[] = [];
  private centre: Vector3 = ZERO;
  private from?: GpsTime;

  /** `latest` is the time of the last solution before the occupation began. */
  constructor(
    private readonly epochsWanted: number,
    private latest: GpsTime,
  ) {}

  add({ time, status, position }: Solution): OccupationProgress {
    const isFixed = status === 'fixed' && position !== undefined;
    if (this.from === undefined && (!isFixed || time - this.latest > FIRST_EPOCH_WITHIN_S)) {
      return { state: 'failed', why: 'The fix was lost as the measurement began. Wait for FIXED and measure again.' };
    }
    if (!isFixed) return { state: 'waiting-for-fix', epochs: this.positions.length };
    if (time <= this.latest) return { state: 'averaging', epochs: this.positions.length };

    const movement = this.from === undefined ? undefined : this.movementTo(position.ecef);
    if (movement) {
      return { state: 'failed', why: `The position moved ${movement}. Hold the pole still and measure again.` };
    }

    this.from ??= time;
    this.latest = time;
    const epochs = this.positions.push(position);
    this.centre = add(this.centre, scale(subtract(position.ecef, this.centre), 1 / epochs));
    if (epochs < this.epochsWanted) return { state: 'averaging', epochs };
    const average = averagePosition(this.positions, this.centre);
    return { state: 'complete', average: { position: average, status, epochs, from: this.from, until: time } };
  }

  private movementTo(ecef: Vector3): string | undefined {
    const { east, north, up } = fromCentre(this.centre, ecef);
    const acrossM = Math.hypot(east, north);
    if (acrossM > STILL_WITHIN_M.across) return `${acrossM.toFixed(2)} m sideways`;
    if (Math.abs(up) > STILL_WITHIN_M.up) return `${Math.abs(up).toFixed(2)} m ${up > 0 ? 'up' : 'down'}`;
    return undefined;
  }
}
