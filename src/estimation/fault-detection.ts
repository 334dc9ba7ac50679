import type { State } from './combination';
import type { Innovations } from './kalman';
import { OutlierSearch, type Suspect } from './outliers';
import { satellitesOf, spareSatellites } from './redundancy';
import type { Row } from './rows';

export interface Screening {
  /** Phases whose ambiguity has to start afresh. */
  readonly slipped: readonly { readonly row: Row; readonly halfCycle: boolean }[];
  /** Observations to leave out of this epoch. */
  readonly rejected: readonly Row[];
  /** Phases that could have slipped without its showing, for want of other satellites. */
  readonly unchecked: readonly Row[];
}

type Findings = Pick<Screening, 'slipped' | 'rejected'>;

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

/** The faults that the innovations show, the most likely first. A satellite's rows follow each other. */
function faultsOf(search: OutlierSearch, rows: readonly Row[]): Fault[] {
  const faults: Fault[] = search
    .suspects(CRITICAL_W)
    .map((single) => ({ observations: [single.observation], score: single.statistic ** 2, single }));
  let observations: number[] = [];
  for (let k = 0; k < rows.length; k++) {
    if (rows[k].kind === 'phase' && search.sdOf(k) < Infinity) observations.push(k);
    if (k + 1 < rows.length && rows[k + 1].satellite === rows[k].satellite) continue;
    const further = observations.length - 1;
    const score = further > 0 ? search.statisticOf(observations) - CHANCE_PER_DEGREE * further : 0;
    if (score > CRITICAL_W ** 2) faults.push({ observations, score });
    observations = [];
  }
  return faults.sort((a, b) => b.score - a.score);
}

/** Whether a change in these states explains the innovations, and does so as well as any faulty observation. */
export function haveChanged(innovations: Innovations, rows: readonly Row[], states: readonly State[]): boolean {
  const search = new OutlierSearch(innovations);
  const statistic = search.statisticAlong(
    states.map((state) => rows.map(({ of }) => of.coefficients[of.states.indexOf(state)] ?? 0)),
  );
  return statistic > CRITICAL_CHANGE && statistic >= (faultsOf(search, rows)[0]?.score ?? 0) - RIVAL_MARGIN;
}

/**
 * Finds code blunders and unflagged slips from the innovations. The position is free at each epoch, so this works
 * on one band and while moving. Where the data cannot tell which phase slipped, all that could have start afresh.
 */
export function screen(innovations: Innovations, rows: readonly Row[]): Screening {
  const search = new OutlierSearch(innovations);
  const findings = findFaults(search, rows);
  const { slipped, rejected } = findings;
  const continuing: number[] = [];
  for (let k = 0; k < rows.length; k++) if (rows[k].kind === 'phase' && !rows[k].fresh) continuing.push(k);
  const isFaulty = (row: Row): boolean => rejected.includes(row) || slipped.some((slip) => slip.row === row);
  const remaining = slipped.length + rejected.length > 0 ? continuing.filter((k) => !isFaulty(rows[k])) : continuing;
  if (slipped.length > 0 && !isExplained(innovations, rows, findings, remaining)) {
    return { slipped: continuing.map((k) => ({ row: rows[k], halfCycle: false })), rejected, unchecked: [] };
  }
  // A phase that is alone on its carrier slips into the receiver's clock, where it does no harm.
  const isDifferenced = (k: number): boolean =>
    remaining.some((other) => other !== k && rows[other].group === rows[k].group);
  const unchecked = remaining.filter((k) => isUnchecked(search.sdOf(k), rows[k]) && isDifferenced(k));
  return { slipped, rejected, unchecked: unchecked.map((k) => rows[k]) };
}

/** Takes the most likely fault out of the search, again and again until none is left. */
function findFaults(search: OutlierSearch, rows: readonly Row[]): Findings {
  const slipped = new Map<Row, boolean>();
  const rejected: Row[] = [];
  const couldBeSlip = ({ single }: Fault): boolean =>
    !single ||
    (rows[single.observation].kind === 'phase' && cyclesOf(single.size, rows[single.observation]) >= LEAST_SLIP_CYCLES);
  for (let round = 0; round < rows.length; round++) {
    const faults = faultsOf(search, rows);
    if (faults.length === 0) break;
    const [worst] = faults;
    if (!couldBeSlip(worst)) {
      rejected.push(rows[worst.observations[0]]);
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
  return { slipped: slipped.size > 0 ? Array.from(slipped, ([row, halfCycle]) => ({ row, halfCycle })) : [], rejected };
}

/** A noisy phase hides a slip too, but has too little weight to do harm. This is one that the position rests on. */
function isUnchecked(sdM: number, row: Row): boolean {
  return cyclesOf(sdM, row) > UNCHECKED.sdCycles && sdM > UNCHECKED.ownErrors * row.errorSdM;
}

/**
 * Several slips at once can pass for a movement and a slip elsewhere. So the phases that remain are believed only if
 * plenty are to spare, or if some are and the slips that were found come out as whole or half cycles.
 */
function isExplained(
  innovations: Innovations,
  rows: readonly Row[],
  { slipped, rejected }: Findings,
  remaining: readonly number[],
): boolean {
  const spare = spareSatellites(remaining.map((k) => rows[k]));
  const slippedRows = slipped.map(({ row }) => row);
  if (spare >= PLENTY_TO_SPARE + satellitesOf(slippedRows).length) return true;
  if (spare < 1) return false;
  return slipped.every(({ row, halfCycle }) => {
    const search = new OutlierSearch(innovations);
    for (const other of [...slippedRows, ...rejected]) if (other !== row) search.exclude(rows.indexOf(other));
    const slip = search.suspect(rows.indexOf(row));
    if (!slip || (slipped.length > 2 && spare < slipped.length && cyclesOf(slip.sd, row) > WHOLE.largestSd))
      return false;
    const step = halfCycle ? 0.5 : 1;
    const cycles = cyclesOf(slip.size, row);
    return Math.abs(cycles - step * Math.round(cycles / step)) < WHOLE.cycles + WHOLE.sds * cyclesOf(slip.sd, row);
  });
}
