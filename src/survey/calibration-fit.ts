import { Matrix, solve } from 'ml-matrix';
import { mean } from '../estimation/statistics';
import { InputError } from '../formats/input-error';
import { limitsOf, warningsOf } from './calibration-checks';
import { fromOrigin, middleOf, spreadsM, type Origin, type Tie } from './calibration-ties';
import { toSite, type CalibrationPair, type SiteCalibration } from './coordinates/site-transform';
import type { Tolerances } from './job';

export interface FitOptions {
  /** `ground` holds the scale at which site distances are ground distances, and `grid` holds it at 1. */
  readonly scale: 'fitted' | 'ground' | 'grid';
  /** A tilted plane for the heights, not just a shift. */
  readonly tilt: boolean;
  /** The projection's combined scale factor at the site. */
  readonly combinedScale: number;
  readonly tolerances: Tolerances;
}

/** Control less calibrated, also for a part that the fit did not use. */
export interface Residual {
  readonly northM: number;
  readonly eastM: number;
  readonly horizontalM: number;
  readonly heightM?: number;
  readonly horizontalOk: boolean;
  readonly verticalOk: boolean;
}

export interface Fit {
  readonly calibration: SiteCalibration;
  /** In the order of the ties. */
  readonly residuals: readonly Residual[];
  /** Signs that the fit is wrong. */
  readonly warnings: readonly string[];
  /** What the fit cannot show. */
  readonly limits: readonly string[];
}

/** Points that spread less than this give no direction. */
const LEAST_SPREAD_M = 1;

type PlanFit = Pick<SiteCalibration, 'shiftNorthM' | 'shiftEastM' | 'rotationRad' | 'scale'>;
type HeightFit = Pick<SiteCalibration, 'shiftHeightM' | 'slopeNorth' | 'slopeEast'>;

const leastSquares = (design: number[][], observed: number[]): number[] =>
  solve(new Matrix(design), Matrix.columnVector(observed)).to1DArray();

/** A similarity. About the middle of the points, neither its shift nor its rotation depends on the scale. */
function fitPlan(ties: readonly Tie[], origin: Origin, heldScale: number | undefined): PlanFit {
  if (ties.length === 0) return { shiftNorthM: 0, shiftEastM: 0, rotationRad: 0, scale: 1 };
  const middle = middleOf(ties.map(({ control }) => control));
  const shift = {
    shiftNorthM: middle.originNorthingM - origin.originNorthingM,
    shiftEastM: middle.originEastingM - origin.originEastingM,
  };
  if (ties.length === 1) return { ...shift, rotationRad: 0, scale: heldScale ?? 1 };
  for (const side of ['measured', 'control'] as const) {
    if (spreadsM(ties.map((tie) => tie[side]))[0] >= LEAST_SPREAD_M) continue;
    throw new InputError(`The ${side} points are too close together to give a direction. Use points around the site.`);
  }
  const design = ties.flatMap(({ measured }) => {
    const [northM, eastM] = fromOrigin(measured, origin);
    return [
      [northM, -eastM],
      [eastM, northM],
    ];
  });
  const observed = ties.flatMap(({ control }) => fromOrigin(control, middle));
  const [scaledCos, scaledSin] = leastSquares(design, observed);
  const scale = Math.hypot(scaledCos, scaledSin);
  if (scale < 1e-6)
    throw new InputError(
      'The control has another shape. Check the pairs, and that northing and easting are not swapped.',
    );
  return { ...shift, rotationRad: Math.atan2(scaledSin, scaledCos), scale: heldScale ?? scale };
}

function fitHeights(ties: readonly Tie[], origin: Origin, tilt: boolean): HeightFit {
  const risesM = ties.map(({ control, measured }) => (control.heightM ?? NaN) - measured.heightM);
  if (!tilt) return { shiftHeightM: ties.length > 0 ? mean(risesM) : 0, slopeNorth: 0, slopeEast: 0 };
  const [alongM, acrossM] = ties.length < 3 ? [0, 0] : spreadsM(ties.map(({ measured }) => measured));
  if (acrossM < Math.max(LEAST_SPREAD_M, alongM / 20)) {
    throw new InputError('A tilt needs three points with heights that are not in a line. Add one, or fit no tilt.');
  }
  const design = ties.map(({ measured }) => [1, ...fromOrigin(measured, origin)]);
  const [shiftHeightM, slopeNorth, slopeEast] = leastSquares(design, risesM);
  return { shiftHeightM, slopeNorth, slopeEast };
}

function residualOf({ measured, control }: Tie, calibration: SiteCalibration, tolerances: Tolerances): Residual {
  const site = toSite(calibration, measured);
  const [northM, eastM] = [control.northingM - site.northingM, control.eastingM - site.eastingM];
  const horizontalM = Math.hypot(northM, eastM);
  const heightM = control.heightM === undefined ? undefined : control.heightM - site.heightM;
  return {
    northM,
    eastM,
    horizontalM,
    heightM,
    horizontalOk: horizontalM <= tolerances.checkHorizontalM,
    verticalOk: Math.abs(heightM ?? 0) <= tolerances.checkVerticalM,
  };
}

/** Least squares with equal weights, in plan and in height apart. Throws an `InputError` when the ties cannot fix it. */
export function fitCalibration(ties: readonly Tie[], { scale, tilt, combinedScale, tolerances }: FitOptions): Fit {
  const inPlan = ties.filter(({ horizontal }) => horizontal);
  const inHeight = ties.filter(({ vertical, control }) => vertical && control.heightM !== undefined);
  if (inPlan.length + inHeight.length === 0) throw new InputError('Use at least one point, in plan or in height.');
  const origin = middleOf((inPlan.length > 0 ? inPlan : inHeight).map(({ measured }) => measured));
  const plan = fitPlan(inPlan, origin, { fitted: undefined, ground: 1 / combinedScale, grid: 1 }[scale]);
  const heights = fitHeights(inHeight, origin, tilt);
  const parameters = { ...origin, ...plan, ...heights, ...(scale !== 'fitted' && { heldScale: scale }), pairs: [] };

  const residuals = ties.map((tie) => residualOf(tie, parameters, tolerances));
  const pairs = ties.map((tie, index): CalibrationPair => {
    const { northM, eastM, heightM } = residuals[index];
    return {
      controlId: tie.controlId,
      pointId: tie.pointId,
      name: tie.name,
      ...(tie.horizontal && { residualNorthM: northM, residualEastM: eastM }),
      ...(inHeight.includes(tie) && { residualHeightM: heightM }),
    };
  });
  const misfits = ties.filter(
    (tie, index) =>
      (tie.horizontal && !residuals[index].horizontalOk) || (tie.vertical && !residuals[index].verticalOk),
  );
  const warnings = warningsOf(parameters, inPlan, misfits, combinedScale);
  const limits = limitsOf(inPlan.length, inHeight.length, tilt);
  return { calibration: { ...parameters, pairs }, residuals, warnings, limits };
}
