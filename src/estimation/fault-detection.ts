import type { Row } from './ambiguity-filter';
import type { Innovations, State } from './kalman';
import { OutlierSearch, type Suspect } from './outliers';

export interface Screening {
  /** Phases whose ambiguity has to start afresh. */
  readonly slipped: readonly { readonly row: Row; readonly halfCycle: boolean }[];
  /** Observations to leave out of this epoch. */
  readonly rejected: ReadonlySet<Row>;
}

const CRITICAL_W = 4.5;
/** χ² with three degrees of freedom exceeds this once in 700,000 epochs. */
const CRITICAL_CHANGE = 30;
/** Another phase that explains the misfit to within this much of w² may be the one that slipped. */
const RIVAL_MARGIN = 9;
/** A phase error below this is noise: the smallest slip is half a cycle. */
const LEAST_SLIP_CYCLES = 0.25;

const cyclesOf = (metres: number, row: Row): number => Math.abs(metres) / row.measurement.carrier.wavelengthM;

function isHalfCycle({ size, sd }: Suspect, row: Row): boolean {
  return cyclesOf(sd, row) < 0.12 && Math.abs((cyclesOf(size, row) % 1) - 0.5) < 0.25;
}

/** Whether a change in these states explains the innovations, and does so better than any one faulty observation. */
export function haveChanged(innovations: Innovations, rows: readonly Row[], states: readonly State[]): boolean {
  const search = new OutlierSearch(innovations);
  const columns = states.map((state) => rows.map((row) => row.coefficients[row.states.indexOf(state)] ?? 0));
  const statistic = search.jointStatistic(columns);
  return (
    statistic > CRITICAL_CHANGE && statistic >= (search.suspects(CRITICAL_W)[0]?.statistic ?? 0) ** 2 - RIVAL_MARGIN
  );
}

/**
 * Finds code blunders and unflagged slips from the innovations. The position is free at each epoch, so this works
 * on one band and while moving. Where the data cannot tell which phase slipped, all that could have start afresh.
 */
export function screen(innovations: Innovations, rows: readonly Row[], fresh: ReadonlySet<Row>): Screening {
  const search = new OutlierSearch(innovations);
  const slipped: { row: Row; halfCycle: boolean }[] = [];
  const rejected = new Set<Row>();
  for (let round = 0; round < rows.length; round++) {
    const suspects = search.suspects(CRITICAL_W);
    if (suspects.length === 0) break;
    const [worst] = suspects;
    const row = rows[worst.observation];
    const couldBeSlip = ({ observation, size }: Suspect): boolean =>
      rows[observation].kind === 'phase' && cyclesOf(size, rows[observation]) >= LEAST_SLIP_CYCLES;
    const rivals = suspects.filter((each) => worst.statistic ** 2 - each.statistic ** 2 < RIVAL_MARGIN);
    const slips = row.kind === 'phase' ? rivals.filter(couldBeSlip) : [];
    for (const slip of slips) {
      const slippedRow = rows[slip.observation];
      slipped.push({ row: slippedRow, halfCycle: slips.length === 1 && isHalfCycle(slip, slippedRow) });
      search.exclude(slip.observation);
    }
    if (slips.length === 0) {
      rejected.add(row);
      search.exclude(worst.observation);
    }
  }
  return { slipped: withUncheckedPhases(slipped, search, rows, fresh), rejected };
}

/** After slips, the phases that remain vouch for each other only while each can still be checked to half a cycle. */
function withUncheckedPhases(
  slipped: Screening['slipped'],
  search: OutlierSearch,
  rows: readonly Row[],
  fresh: ReadonlySet<Row>,
): Screening['slipped'] {
  if (slipped.length < 2) return slipped;
  const remaining = rows.filter(
    (row) => row.kind === 'phase' && !fresh.has(row) && !slipped.some((s) => s.row === row),
  );
  const checked = remaining.filter((row) => cyclesOf(search.suspect(rows.indexOf(row))?.sd ?? Infinity, row) < 0.25);
  if (checked.length >= slipped.length) return slipped;
  return [...slipped.map(({ row }) => row), ...remaining].map((row) => ({ row, halfCycle: false }));
}
