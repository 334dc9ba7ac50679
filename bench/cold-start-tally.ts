import { quantile } from '../src/analysis/series';
import type { SolvedEpoch } from '../src/analysis/solved-epochs';
import { mean } from '../src/estimation/statistics';
import { localFrame, toEnu, toGeodetic } from '../src/gnss/geodesy';
import { subtract, type Vector3 } from '../src/gnss/vector';
import type { Row } from './table';

/** A fix further off than this is wrong. */
const WRONG_M = { across: 0.1, up: 0.2 };

/** The score of cold starts that each last one window, and count as that if they never fix. */
export class ColdStartTally {
  private readonly timesToFixS: number[] = [];
  private readonly count = { epochs: 0, right: 0, wrong: 0, wrongStarts: 0, neverFixed: 0 };
  private readonly squaresM2 = { across: 0, up: 0 };

  /** Takes the solutions of one start, and gives those that were wrongly fixed. */
  add(solutions: readonly SolvedEpoch[], truthEcef: Vector3, windowS: number): SolvedEpoch[] {
    const frame = localFrame(toGeodetic(truthEcef));
    const [right, wrong]: SolvedEpoch[][] = [[], []];
    for (const solution of solutions) {
      if (solution.status !== 'fixed' || !solution.ecef) continue;
      const { east, north, up } = toEnu(frame, subtract(solution.ecef, truthEcef));
      if (Math.hypot(east, north) <= WRONG_M.across && Math.abs(up) <= WRONG_M.up) {
        right.push(solution);
        this.squaresM2.across += east ** 2 + north ** 2;
        this.squaresM2.up += up ** 2;
      } else wrong.push(solution);
    }
    this.timesToFixS.push(right.length > 0 ? right[0].time - solutions[0].time : windowS);
    this.count.epochs += solutions.length;
    this.count.right += right.length;
    this.count.wrong += wrong.length;
    this.count.wrongStarts += Number(wrong.length > 0);
    this.count.neverFixed += Number(right.length === 0);
    return wrong;
  }

  row(): Row {
    const { timesToFixS, count, squaresM2 } = this;
    const rmsMm = (sumM2: number): string =>
      count.right > 0 ? (1000 * Math.sqrt(sumM2 / count.right)).toFixed(0) : '-';
    return {
      Starts: timesToFixS.length,
      'With a wrong fix': count.wrongStarts,
      'Wrong of fixed epochs': `${count.wrong} of ${count.wrong + count.right}`,
      'Never fixed': count.neverFixed,
      'To fix: median, mean, 95 % (s)': [quantile(timesToFixS, 0.5), mean(timesToFixS), quantile(timesToFixS, 0.95)]
        .map(Math.round)
        .join(', '),
      'Fixed (%)': ((100 * count.right) / count.epochs).toFixed(1),
      'RMS across, up (mm)': `${rmsMm(squaresM2.across)}, ${rmsMm(squaresM2.up)}`,
    };
  }
}
