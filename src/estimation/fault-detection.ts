import type { Row } from './ambiguity-filter';
import type { Innovations, State } from './kalman';
import { OutlierSearch, type Suspect } from './outliers';

export interface Screening {
  /** Phases whose ambiguity has to start afresh. */
  readonly slipped: readonly { readonly row: Row; readonly halfCycle: boolean }[];
  /** Observations to leave out of this epoch. */
  readonly rejected: ReadonlySet<Row>;
}

/** The hypothesis that these observations are in error: one of any kind, or all the phases of a satellite. */
interface Fault {
  readonly observations: readonly number[];
  /** Its χ² statistic, less what its further degrees of freedom would gain by chance. */
  readonly score: number;
  readonly single?: Suspect;
}

const CRITICAL_W = 4.5;
const CHANCE_PER_DEGREE = 4;
/** χ² with three degrees of freedom exceeds this once in 700,000 epochs. */
const CRITICAL_CHANGE = 30;
/** Another fault whose score is within this of the best may be the true one. */
const RIVAL_MARGIN = 9;
/** A phase error below this is noise: the smallest slip is half a cycle. */
const LEAST_SLIP_CYCLES = 0.25;

const cyclesOf = (metres: number, row: Row): number => Math.abs(metres) / row.measurement.carrier.wavelengthM;

function isHalfCycle({ size, sd }: Suspect, row: Row): boolean {
  return cyclesOf(sd, row) < 0.12 && Math.abs((cyclesOf(size, row) % 1) - 0.5) < 0.25;
}

/** The faults that the innovations show, the most likely first. */
function faultsOf(search: OutlierSearch, rows: readonly Row[]): Fault[] {
  const singles = search
    .suspects(CRITICAL_W)
    .map((single) => ({ observations: [single.observation], score: single.statistic ** 2, single }));
  const checkable = [...rows.keys()].filter((k) => rows[k].kind === 'phase' && search.suspect(k));
  const satellites = [...Map.groupBy(checkable, (k) => rows[k].satellite).values()]
    .filter((observations) => observations.length > 1)
    .map((observations) => ({
      observations,
      score: search.statisticOf(observations) - CHANCE_PER_DEGREE * (observations.length - 1),
    }))
    .filter(({ score }) => score > CRITICAL_W ** 2);
  return [...singles, ...satellites].sort((a, b) => b.score - a.score);
}

/** Whether a change in these states explains the innovations, and does so as well as any faulty observation. */
export function haveChanged(innovations: Innovations, rows: readonly Row[], states: readonly State[]): boolean {
  const search = new OutlierSearch(innovations);
  const statistic = search.statisticAlong(
    states.map((state) => rows.map((row) => row.coefficients[row.states.indexOf(state)] ?? 0)),
  );
  return statistic > CRITICAL_CHANGE && statistic >= (faultsOf(search, rows)[0]?.score ?? 0) - RIVAL_MARGIN;
}

/**
 * Finds code blunders and unflagged slips from the innovations. The position is free at each epoch, so this works
 * on one band and while moving. Where the data cannot tell which phase slipped, all that could have start afresh.
 */
export function screen(innovations: Innovations, rows: readonly Row[], fresh: ReadonlySet<Row>): Screening {
  const search = new OutlierSearch(innovations);
  const slipped = new Map<Row, boolean>();
  const rejected = new Set<Row>();
  const couldBeSlip = ({ single }: Fault): boolean =>
    !single ||
    (rows[single.observation].kind === 'phase' && cyclesOf(single.size, rows[single.observation]) >= LEAST_SLIP_CYCLES);
  for (let round = 0; round < rows.length; round++) {
    const faults = faultsOf(search, rows);
    if (faults.length === 0) break;
    const [worst] = faults;
    if (!couldBeSlip(worst)) {
      rejected.add(rows[worst.observations[0]]);
      search.exclude(worst.observations[0]);
      continue;
    }
    // A satellite's own fault always explains what one of its phases does, and is no rival to that.
    const rivals = faults.filter(
      (fault) =>
        fault === worst ||
        (worst.score - fault.score < RIVAL_MARGIN &&
          couldBeSlip(fault) &&
          !fault.observations.includes(worst.observations[0])),
    );
    for (const { observations, single } of rivals) {
      for (const k of observations) {
        slipped.set(rows[k], rivals.length === 1 && single !== undefined && isHalfCycle(single, rows[k]));
        search.exclude(k);
      }
    }
  }
  for (const row of uncheckedPhases(slipped, search, rows, fresh)) slipped.set(row, false);
  return { slipped: Array.from(slipped, ([row, halfCycle]) => ({ row, halfCycle })), rejected };
}

/**
 * Where several satellites have slipped, the rest may only seem sound because too few are left to show otherwise.
 * They are believed while more of them can still be checked than have slipped.
 */
function uncheckedPhases(
  slipped: ReadonlyMap<Row, unknown>,
  search: OutlierSearch,
  rows: readonly Row[],
  fresh: ReadonlySet<Row>,
): Row[] {
  const countSatellites = (some: Iterable<Row>): number => new Set(Array.from(some, ({ satellite }) => satellite)).size;
  const slippedCount = countSatellites(slipped.keys());
  if (slippedCount < 2) return [];
  const remaining = rows.filter((row) => row.kind === 'phase' && !fresh.has(row) && !slipped.has(row));
  const checked = remaining.filter((row) => cyclesOf(search.suspect(rows.indexOf(row))?.sd ?? Infinity, row) < 0.25);
  return countSatellites(checked) > slippedCount ? [] : remaining;
}
