import type { Row } from './ambiguity-filter';
import { satellitesOf, spareSatellites } from './redundancy';
import type { Innovations, State } from './kalman';
import { OutlierSearch, type Suspect } from './outliers';

export interface Screening {
  /** Phases whose ambiguity has to start afresh. */
  readonly slipped: readonly { readonly row: Row; readonly halfCycle: boolean }[];
  /** Observations to leave out of this epoch. */
  readonly rejected: ReadonlySet<Row>;
  /** Phases that could have slipped without its showing, for want of other satellites. */
  readonly unchecked: ReadonlySet<Row>;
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

const UNCHECKED = { sdCycles: 0.1, ownErrors: 3 };
const PLENTY_TO_SPARE = 4;
/** How near a slip's estimate has to come to a possible size. */
const WHOLE = { cycles: 0.01, sds: 2.5, largestSd: 0.1 };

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
  const continuing = [...rows.keys()].filter((k) => rows[k].kind === 'phase' && !fresh.has(rows[k]));
  const remaining = continuing.filter((k) => !slipped.has(rows[k]) && !rejected.has(rows[k]));
  if (slipped.size > 0 && !isExplained(innovations, rows, slipped, rejected, remaining)) {
    return { slipped: continuing.map((k) => ({ row: rows[k], halfCycle: false })), rejected, unchecked: new Set() };
  }
  // A phase that is alone on its carrier slips into the receiver's clock, where it does no harm.
  const differenced = remaining.filter((k) =>
    remaining.some((other) => other !== k && rows[other].group === rows[k].group),
  );
  const unchecked = new Set(differenced.filter((k) => isUnchecked(search.suspect(k), rows[k])).map((k) => rows[k]));
  return { slipped: Array.from(slipped, ([row, halfCycle]) => ({ row, halfCycle })), rejected, unchecked };
}

/** A noisy phase hides a slip too, but has too little weight to do harm. This is one that the position rests on. */
function isUnchecked(suspect: Suspect | undefined, row: Row): boolean {
  const sdM = suspect?.sd ?? Infinity;
  return cyclesOf(sdM, row) > UNCHECKED.sdCycles && sdM > UNCHECKED.ownErrors * row.errorSdM;
}

/**
 * Several slips at once can pass for a movement and a slip elsewhere. So the phases that remain are believed only if
 * plenty are to spare, or if some are and the slips that were found come out as whole or half cycles.
 */
function isExplained(
  innovations: Innovations,
  rows: readonly Row[],
  slipped: ReadonlyMap<Row, boolean>,
  rejected: ReadonlySet<Row>,
  remaining: readonly number[],
): boolean {
  const spare = spareSatellites(remaining.map((k) => rows[k]));
  if (spare >= PLENTY_TO_SPARE + satellitesOf(slipped.keys()).size) return true;
  if (spare < 1) return false;
  return [...slipped].every(([row, halfCycle]) => {
    const search = new OutlierSearch(innovations);
    for (const other of [...slipped.keys(), ...rejected]) if (other !== row) search.exclude(rows.indexOf(other));
    const slip = search.suspect(rows.indexOf(row));
    if (!slip || (slipped.size > 2 && spare < slipped.size && cyclesOf(slip.sd, row) > WHOLE.largestSd)) return false;
    const step = halfCycle ? 0.5 : 1;
    const cycles = cyclesOf(slip.size, row);
    return Math.abs(cycles - step * Math.round(cycles / step)) < WHOLE.cycles + WHOLE.sds * cyclesOf(slip.sd, row);
  });
}
