import type { Enu } from '../gnss/vector';
import type { Baseline, Offset } from './baseline';
import type { Station } from './station';

/** What right coordinates may be off by, with unlike and uncalibrated antennas: across, and up. */
const TOLERANCE_M = { across: 0.03, up: 0.07 };
/** Baselines that disagree by this many tolerances cannot be used, whichever end is at fault. */
const GROSS = 4;
const SDS = 3;

/** How many tolerances a disagreement certainly exceeds. */
function excessOf({ offsetM, sdM }: Offset, sds = SDS): number {
  const acrossM = Math.hypot(offsetM.east, offsetM.north) - sds * Math.hypot(sdM.east, sdM.north);
  return Math.max(acrossM / TOLERANCE_M.across, (Math.abs(offsetM.up) - sds * sdM.up) / TOLERANCE_M.up);
}

const scaled = ({ east, north, up }: Enu, by: number): Enu => ({ east: east * by, north: north * by, up: up * by });
const sizeM = ({ east, north, up }: Enu): number => Math.hypot(east, north, up);

function inWords(offsetM: Enu): string {
  const length = (metres: number): string =>
    Math.abs(metres) < 1 ? `${Math.abs(100 * metres).toFixed(0)} cm` : `${Math.abs(metres).toFixed(2)} m`;
  const part = (metres: number, more: string, less: string): string => `${length(metres)} ${metres < 0 ? less : more}`;
  const parts = [
    part(offsetM.east, 'east', 'west'),
    part(offsetM.north, 'north', 'south'),
    part(offsetM.up, 'up', 'down'),
  ];
  return `${length(sizeM(offsetM))} (${parts.join(', ')})`;
}

/**
 * Compares the stations' stated coordinates with their observations. A station is outvoted when it disagrees with
 * all its neighbours, and two of those agree with each other.
 */
export class CoordinateCheck {
  /** With where the observations put each, from its stated coordinates. */
  readonly outvoted = new Map<Station, Enu>();
  private readonly disagreeing = new Set<Baseline>();
  private readonly told = new Set<Station | Baseline>();
  private baselines: readonly Baseline[] = [];

  isGross({ disagreement }: Baseline): boolean {
    return disagreement !== undefined && excessOf(disagreement) > GROSS;
  }

  /** Where the observations put a station from its stated coordinates, by its best baseline to a trusted station. */
  disagreementOf(station: Station): Offset | undefined {
    const offsets = this.baselines.flatMap(({ from, to, disagreement }) => {
      const other = from === station ? to : to === station ? from : undefined;
      if (!other || !disagreement || this.outvoted.has(other)) return [];
      return { offsetM: scaled(disagreement.offsetM, to === station ? 1 : -1), sdM: disagreement.sdM };
    });
    return offsets.sort((a, b) => sizeM(a.sdM) - sizeM(b.sdM))[0];
  }

  /** Returns a warning for each disagreement, the first time that it is found. */
  update(baselines: readonly Baseline[]): string[] {
    this.baselines = baselines;
    for (const baseline of this.disagreeing) if (!baselines.includes(baseline)) this.disagreeing.delete(baseline);
    for (const baseline of baselines) {
      const { disagreement } = baseline;
      if (disagreement && excessOf(disagreement) > 1) this.disagreeing.add(baseline);
      else if (disagreement && excessOf(disagreement, -1) < 1) this.disagreeing.delete(baseline);
    }
    const suspects = [...this.disagreeing].flatMap(({ from, to }) => [from, to]);
    for (const station of new Set([...suspects, ...this.outvoted.keys()])) this.vote(station);
    return [...this.stationWarnings(), ...this.baselineWarnings()];
  }

  private vote(station: Station): void {
    const own = this.baselines.filter(({ from, to }) => from === station || to === station);
    const agrees = ({ disagreement }: Baseline): boolean =>
      disagreement !== undefined && excessOf(disagreement, -1) < 1;
    const isVouchedFor = (neighbour: Station): boolean =>
      this.baselines.some((baseline) => [baseline.from, baseline.to].includes(neighbour) && agrees(baseline));
    const against = own.filter(
      (each) => this.disagreeing.has(each) && isVouchedFor(each.from === station ? each.to : each.from),
    );
    const offsetM = this.disagreementOf(station)?.offsetM;
    if (own.some(agrees)) this.outvoted.delete(station);
    else if (offsetM && (against.length >= 2 || this.outvoted.has(station))) this.outvoted.set(station, offsetM);
  }

  private stationWarnings(): string[] {
    return [...this.outvoted].flatMap(([station, offsetM]) => {
      if (this.told.has(station)) return [];
      this.told.add(station);
      return (
        `The coordinates of ${station.name} disagree with its observations, which put it ${inWords(offsetM)} away. ` +
        'It is left out of the corrections. Check its coordinates, antenna and antenna height.'
      );
    });
  }

  /** Where there are too few stations to vote, or the vote has had long enough and is still open. */
  private baselineWarnings(): string[] {
    return [...this.disagreeing].flatMap((baseline) => {
      const { from, to, disagreement } = baseline;
      const settled = this.baselines.every(
        (each) => each.disagreement && sizeM(each.disagreement.sdM) < TOLERANCE_M.across / 4,
      );
      const explained = this.outvoted.has(from) || this.outvoted.has(to);
      if (!disagreement || explained || this.told.has(baseline) || !(settled || this.baselines.length === 1)) return [];
      this.told.add(baseline);
      return (
        `The coordinates of ${from.name} and ${to.name} disagree with their observations, which put ${to.name} ` +
        `${inWords(disagreement.offsetM)} away. The other stations, if any, cannot say which is wrong. ` +
        'Check the coordinates, antennas and antenna heights of both.'
      );
    });
  }
}
