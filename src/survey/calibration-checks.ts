// What a surveyor has to be told of a site calibration before using it.
import { Matrix } from 'ml-matrix';
import { fromOrigin, middleOf, type Tie } from './calibration-ties';
import type { SiteCalibration } from './coordinates/site-transform';
import { UNITS } from './coordinates/units';

/** Control on the grid or on the ground that was surveyed to 1 in 10,000 fits within this. */
const SUSPECT_SCALE_PPM = 100;
/** The geoid is seldom steeper than this, even in mountains. */
const SUSPECT_TILT_PPM = 200;

function scaleWarning(scale: number, combinedScale: number): string | undefined {
  const offPpm = Math.min(Math.abs(scale - 1), Math.abs(scale * combinedScale - 1)) * 1e6;
  if (offPpm <= SUSPECT_SCALE_PPM) return undefined;
  const suspect = `The scale ${scale.toFixed(6)} is suspect`;
  if ([UNITS.ft.metres, 1 / UNITS.ft.metres].some((ratio) => Math.abs(scale / ratio - 1) < 0.01)) {
    return `${suspect}: it is that between feet and metres. Check the unit that the control was imported in.`;
  }
  return `${suspect}: it is ${offPpm.toFixed(0)} ppm from both grid and ground. Check the pairs, or hold the scale.`;
}

/** Whether the control is a mirror image of what was measured. */
function isMirrored(ties: readonly Tie[]): boolean {
  if (ties.length < 3) return false;
  const [measured, control] = (['measured', 'control'] as const).map((side) => {
    const middle = middleOf(ties.map((tie) => tie[side]));
    return new Matrix(ties.map((tie) => fromOrigin(tie[side], middle)));
  });
  const [[a, b], [c, d]] = measured.transpose().mmul(control).to2DArray();
  return a * d - b * c < 0;
}

/** Signs that the fit is wrong. `misfits` are the ties that are out of tolerance. */
export function warningsOf(
  site: SiteCalibration,
  inPlan: readonly Tie[],
  misfits: readonly Tie[],
  combinedScale: number,
): string[] {
  const tiltPpm = Math.hypot(site.slopeNorth, site.slopeEast) * 1e6;
  return [
    misfits.length > 0 && isMirrored(inPlan) && 'The control is a mirror image. Are northing and easting swapped?',
    scaleWarning(site.scale, combinedScale),
    tiltPpm > SUSPECT_TILT_PPM && `The tilt of ${tiltPpm.toFixed(0)} ppm is suspect. Check the heights and the pole.`,
    misfits.length > 0 &&
      `Out of tolerance: ${misfits.map(({ name }) => name).join(', ')}. Leave out the worst and see if the rest fit.`,
  ].filter((warning) => typeof warning === 'string');
}

/** What a fit to so few ties cannot show. */
export function limitsOf(inPlan: number, inHeight: number, tilt: boolean): string[] {
  return [
    inPlan === 0 && 'No point is used in plan, so northings and eastings stay as they are.',
    inPlan === 1 && 'One point gives a shift with no rotation, and cannot show a mistake.',
    inPlan === 2 && 'Two points cannot show every mistake. Use four or more, around the site.',
    inHeight === 0 && 'No point is used in height, so heights stay as they are.',
    inHeight === (tilt ? 3 : 1) && 'The heights fit exactly, so they cannot show a mistake. Use one more.',
  ].filter((limit) => limit !== false);
}
