import type { CalibrationPair } from './coordinates/site-transform';
import { UNITS } from './coordinates/units';
import type { JobSettings } from './job';
import { isPrecise } from './occupation';
import type { Differences } from './plane';
import { precisionOf, type Point } from './point';
import type { Purpose } from './purpose';
import { acrossAndUp } from './small-lengths';
import type { Verdict } from './stake-out';

/** Something about a point that is outside its job's tolerances. */
export interface Flag {
  readonly word: string;
  /** A sentence with the figures. */
  readonly why: string;
}

type Standard = Pick<JobSettings, 'tolerances' | 'unit'>;

const PURPOSE_WORDS: Record<Purpose['kind'], string> = {
  check: 'Check',
  stake: 'Stake',
  reoccupation: 'Re-occupation',
};

const UNMOVED_M = 0.001;

export function qualityFlags(point: Point, { tolerances, unit }: Standard): Flag[] {
  const { status, epochs } = point.measurement;
  const sdM = precisionOf(point);
  const precision = acrossAndUp(Math.hypot(sdM.east, sdM.north), sdM.up, UNITS[unit]);
  if (status !== 'fixed') {
    const why = `It is not fixed, and its precision is ${precision}. Reprocessing its session may fix it.`;
    return [{ word: status === 'float' ? 'Float' : 'Single', why }];
  }
  const flags: Flag[] = [];
  if (!isPrecise({ sdM }, tolerances)) {
    const allowed = acrossAndUp(tolerances.horizontalM, tolerances.verticalM, UNITS[unit]);
    flags.push({ word: 'Precision', why: `Its precision is ${precision}. The job allows ${allowed}.` });
  }
  if (epochs < tolerances.epochs) {
    flags.push({ word: 'Few epochs', why: `The job asks for ${tolerances.epochs} epochs, and it has ${epochs}.` });
  }
  return flags;
}

const targetName = ({ target }: Purpose): string =>
  target.kind === 'point' ? target.point.name : `the line from ${target.from.name} to ${target.to.name}`;

/** Such as "Check of CP1". */
export const purposeWords = (purpose: Purpose): string => `${PURPOSE_WORDS[purpose.kind]} of ${targetName(purpose)}`;

/** For a shot that missed its target. A measured target gets it too, since either of the two may be the wrong one. */
export function verdictFlag(
  name: string,
  purpose: Purpose,
  verdict: Verdict,
  { tolerances, unit }: Standard,
): Flag | undefined {
  if (verdict.ok) return undefined;
  const hasHeight = verdict.verticalOk !== undefined;
  const off = acrossAndUp(verdict.horizontalM, hasHeight ? verdict.upM : undefined, UNITS[unit]);
  const allowed = acrossAndUp(
    tolerances.checkHorizontalM,
    hasHeight ? tolerances.checkVerticalM : undefined,
    UNITS[unit],
  );
  return {
    word: `${PURPOSE_WORDS[purpose.kind]} off`,
    why: `${name} differs from ${targetName(purpose)} by ${off}. The job allows ${allowed}.`,
  };
}

/** A calibration is stored as it was fitted, so it does not follow a point of its own that has since moved or gone. */
export function calibrationFlag(pair: CalibrationPair, residualNow: Differences | undefined): Flag | undefined {
  const residualsM = [
    [pair.residualNorthM, residualNow?.northM],
    [pair.residualEastM, residualNow?.eastM],
    [pair.residualHeightM, residualNow?.upM],
  ];
  const holds = residualsM.every(([thenM, nowM = NaN]) => thenM === undefined || Math.abs(nowM - thenM) < UNMOVED_M);
  const why = `The site calibration was fitted to this point and ${pair.name}, and one has changed since. Fit it again.`;
  return holds ? undefined : { word: 'Recalibrate', why };
}
