import { InputError } from '../formats/input-error';
import type { ObservationEpoch } from '../gnss/observations';
import { formatToSecond, type GpsTime } from '../gnss/time';
import type { Network, NetworkEpoch } from './network';
import type { Station } from './station';

interface Span {
  readonly from: GpsTime;
  readonly to: GpsTime;
  readonly count: number;
}

const extend = (span: Span | undefined, time: GpsTime): Span => ({
  from: span?.from ?? time,
  to: time,
  count: (span?.count ?? 0) + 1,
});
const during = ({ from, to }: Span): string => `from ${formatToSecond(from)} to ${formatToSecond(to)} GPS time`;

/** A station that was fixed to the others for less of its time than this is worth a look. */
const POOR_SHARE = 0.5;
const LEAST_SATELLITES = 4;
/** Corrections that begin or end this far inside the observations are worth a warning. */
const UNCOVERED_S = 300;

/** What a network made of its recordings, in words for its operator. */
export class RunSummary {
  private observed?: Span;
  private corrected?: Span;
  private readonly epochs = new Map<Station, { observed: number; used: number }>();

  constructor(private readonly network: Network) {}

  add(epochs: ReadonlyMap<string, ObservationEpoch>, solved: NetworkEpoch | undefined): void {
    const [{ time }] = epochs.values();
    this.observed = extend(this.observed, time);
    if (!solved) return;
    let satelliteCount = 0;
    const counts = this.network.stations.map(() => 0);
    for (const { satellites } of solved.solutions) {
      satelliteCount += satellites.length;
      for (const { delays } of satellites) for (const { station } of delays) counts[station.index]++;
    }
    if (satelliteCount >= LEAST_SATELLITES) this.corrected = extend(this.corrected, solved.time);
    for (const station of this.network.stations) {
      if (!epochs.has(station.name)) continue;
      const { observed = 0, used = 0 } = this.epochs.get(station) ?? {};
      this.epochs.set(station, {
        observed: observed + 1,
        used: used + Number(counts[station.index] >= LEAST_SATELLITES),
      });
    }
  }

  refuseIfEmpty(navigationNames: readonly string[]): void {
    if (this.corrected || !this.observed) return;
    const cause =
      navigationNames.length === 0
        ? 'there are no ephemerides. Give a navigation file with --nav'
        : `${navigationNames.join(' and ')} gave no orbits for satellites that are in view with code and phase. ` +
          "Check that the date is right, and the stations' coordinates";
    throw new InputError(`No corrections could be made for the observations ${during(this.observed)}: ${cause}.`);
  }

  warnings(): string[] {
    const { observed, corrected } = this;
    const warnings: string[] = [];
    if (observed && corrected && Math.max(corrected.from - observed.from, observed.to - corrected.to) > UNCOVERED_S) {
      warnings.push(`The observations run ${during(observed)}, but the ephemerides do not cover all of that.`);
    }
    for (const [station, { observed, used }] of this.epochs) {
      if (used >= POOR_SHARE * observed || this.network.coordinates.outvoted.has(station)) continue;
      warnings.push(
        `${station.name} was fixed to the network at only ${used} of its ${observed} epochs. ` +
          'Check its coordinates, antenna and antenna height, and those of its neighbours.',
      );
    }
    const causes = { 'no-orbit': 'no precise orbit at some time', 'no-antenna': 'no antenna offset in the ANTEX file' };
    for (const [cause, satellites] of Map.groupBy(this.network.orbits.fallbacks, ([, why]) => why)) {
      const names = satellites.map(([satellite]) => satellite).sort();
      warnings.push(`Broadcast orbits were used for satellites with ${causes[cause]}: ${names.join(' ')}.`);
    }
    return warnings;
  }

  sentence(): string {
    const { corrected, epochs } = this;
    const stations = epochs.size === 1 ? '1 station' : `${epochs.size} stations`;
    return corrected ? `Made corrections from ${stations} for ${corrected.count} epochs, ${during(corrected)}.` : '';
  }
}
