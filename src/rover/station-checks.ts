import { RunningMean } from '../estimation/statistics';
import type { CorrectionEpoch } from '../formats/corrections/messages';
import { EphemerisStore } from '../gnss/ephemeris-store';
import { localFrame, toEnu } from '../gnss/geodesy';
import type { GpsTime } from '../gnss/time';
import { subtract } from '../gnss/vector';
import type { Offset } from '../network/baseline';
import type { Network, NetworkEpoch } from '../network/network';
import type { Station } from '../network/station';
import { Rover } from './rover';
import { DEFAULT_SETTINGS } from './settings';
import { NetworkModel } from './sources/network-model';

/** What a station got when it was solved, from cold starts, as a moving rover on the other stations' corrections. */
export interface RoverResult {
  readonly starts: number;
  readonly fixedShare: number;
  /** Of the starts that fixed. The errors are RMS, of the fixed epochs against the stated coordinates. */
  readonly meanTimeToFixS?: number;
  readonly horizontalErrorM?: number;
  readonly verticalErrorM?: number;
}

export interface StationReport {
  readonly name: string;
  /** Where its observations put it, from its stated coordinates. */
  readonly disagreement?: Offset;
  /** The others have outvoted it, and it is left out of the corrections. */
  readonly excluded: boolean;
  readonly asRover?: RoverResult;
}

class Tally {
  starts = 0;
  readonly fixed = new RunningMean();
  readonly timeToFix = new RunningMean();
  readonly horizontal = new RunningMean();
  readonly vertical = new RunningMean();

  get result(): RoverResult {
    const rms = ({ value }: RunningMean): number | undefined => (value === undefined ? undefined : Math.sqrt(value));
    return {
      starts: this.starts,
      fixedShare: this.fixed.value ?? 0,
      meanTimeToFixS: this.timeToFix.value,
      horizontalErrorM: rms(this.horizontal),
      verticalErrorM: rms(this.vertical),
    };
  }
}

interface Turn {
  readonly station: Station;
  readonly from: GpsTime;
  readonly rover: Rover;
  readonly model: NetworkModel;
  readonly tally: Tally;
  hasFixed: boolean;
}

/** With fewer, taking one away leaves nothing like the network that users have. */
const LEAST_STATIONS = 4;
const TURN_S = 300;
const MEMORY_S = 6 * 3600;

/** A network's check of its own stations: their coordinates, and each in turn as a rover from the rest. */
export class StationChecks {
  private readonly tallies = new Map<string, { readonly tally: Tally; time: GpsTime }>();
  private turn?: Turn;

  constructor(private readonly network: Network) {}

  /** Returns the warnings that are new at this instant. */
  observe(solved: NetworkEpoch): readonly string[] {
    // A turn begins with the biases, as a rover's does that has just connected.
    const turnIsOver = !this.turn || solved.time - this.turn.from >= TURN_S;
    if (turnIsOver && solved.messages.some(({ kind }) => kind === 'stations')) this.turn = this.nextTurn(solved);
    if (this.turn) solveAsRover(this.turn, solved);
    return solved.warnings;
  }

  reports(): StationReport[] {
    const { stations, coordinates } = this.network;
    return stations.map((station) => ({
      name: station.name,
      disagreement: coordinates.disagreementOf(station),
      excluded: coordinates.outvoted.has(station),
      asRover: this.tallies.get(station.name)?.tally.result,
    }));
  }

  private nextTurn({ time, observed }: NetworkEpoch): Turn | undefined {
    const stations = [...observed.keys()];
    if (stations.length < LEAST_STATIONS) return undefined;
    const station = stations.find(({ index }) => index > (this.turn?.station.index ?? -1)) ?? stations[0];
    const { tally, time: before } = this.tallies.get(station.name) ?? { tally: new Tally(), time };
    this.tallies.set(station.name, { tally, time });
    tally.starts++;
    for (const mean of [tally.fixed, tally.timeToFix, tally.horizontal, tally.vertical])
      mean.fade(time - before, MEMORY_S);
    return {
      station,
      from: time,
      rover: new Rover(DEFAULT_SETTINGS),
      model: new NetworkModel(),
      tally,
      hasFixed: false,
    };
  }
}

/** The weights sum to one, so a station whose delays are taken out has no part in the corrected phase. */
function without({ index }: Station, { time, run, ephemerides, messages }: CorrectionEpoch): CorrectionEpoch {
  const kept = messages.map((message) =>
    message.kind === 'atmosphere'
      ? { ...message, stations: message.stations.filter((each) => each.index !== index) }
      : message,
  );
  return { time, run, ephemerides, messages: kept };
}

function solveAsRover(turn: Turn, solved: NetworkEpoch): void {
  const { station, rover, model, tally } = turn;
  model.accept(without(station, solved));
  const epoch = solved.epochs.get(station.name);
  if (!epoch) return;
  const antenna = { calibration: station.antenna, offsetM: { east: 0, north: 0, up: 0 } };
  const { status, position } = rover.solve(epoch, {
    corrections: model,
    ephemerides: new EphemerisStore(),
    antenna,
    loading: [],
  });
  tally.fixed.add(Number(status === 'fixed'));
  if (status !== 'fixed' || !position) return;
  if (!turn.hasFixed) tally.timeToFix.add(solved.time - turn.from);
  turn.hasFixed = true;
  const { east, north, up } = toEnu(localFrame(station.place), subtract(position.ecef, station.positionEcef));
  tally.horizontal.add(east ** 2 + north ** 2);
  tally.vertical.add(up ** 2);
}
