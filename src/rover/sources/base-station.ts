import { antennaSetup, type AntennaSetup } from '../../gnss/antenna-setup';
import { ENGINE_SYSTEMS } from '../../gnss/carriers';
import { fromEnu, localFrame, toGeodetic } from '../../gnss/geodesy';
import type { ObservationEpoch, ReceiverDescription } from '../../gnss/observations';
import { systemOf } from '../../gnss/signals';
import { formatToSecond, type GpsTime } from '../../gnss/time';
import { add, distance, type Vector3 } from '../../gnss/vector';
import { Network } from '../../network/network';
import { codeMisfitM, withWholeRanges } from './base-ranges';
import { NetworkModel } from './network-model';
import type { Notice, SourceContext } from './source';

export type BaseForm = 'rtcm' | 'rinex';

const NAME = 'base';
/** A position restated within this of the one in use is the same one, rounded another way. */
const JITTER_M = 0.005;
/** Moves closer together than this get one notice. */
const ONE_MOVE_S = 60;
/** How long epochs wait for the position to be restated after a break in the stream. Bases state it every 5 to 15 s. */
const CONFIRMATION_S = 15;
const BREAK_S = 10;
/** The atmosphere and the broadcast orbits leave a tenth of this. */
const WORST_MISFIT_M = 50;
/** How long the rover waits before the user is told why. A receiver takes up to 36 s to hear a GPS ephemeris. */
const PATIENCE_S = 40;

type Trouble = 'position' | 'systems' | 'ephemerides' | 'misfit';

const coordinates = (ecef: Vector3): string => ecef.map((metres) => metres.toFixed(3)).join(', ');

function hasLostAllLocks({ satellites }: ObservationEpoch): boolean {
  return satellites.every(({ signals }) =>
    signals.every((signal) => signal.lostLock || signal.phaseCycles === undefined),
  );
}

/** A network of one station, which starts afresh whenever the station's place or antenna changes. */
export class BaseStation {
  model = new NetworkModel();
  /** Counts the changes of place or antenna. */
  datum = 0;
  private network?: Network;
  private place?: { readonly antennaEcef: Vector3; readonly antenna: AntennaSetup };
  /** Epochs that may be of another position than the last one stated. */
  private unconfirmed: ObservationEpoch[] = [];
  /** False too once another station's observations have begun, until it states its position. */
  private isPlaced = false;
  private restated = false;
  private last?: { readonly time: GpsTime; readonly intervalS: number; readonly lostAll: boolean };
  private trouble?: { readonly kind: Trouble; readonly since: GpsTime; told: boolean };
  private moves = { at: -Infinity, running: 0 };
  private notices: Notice[] = [];

  constructor(
    private readonly context: SourceContext,
    private readonly form: BaseForm,
  ) {}

  get fault(): string | undefined {
    return this.trouble && this.explain(this.trouble.kind);
  }

  takeNotices(): Notice[] {
    return this.notices.splice(0);
  }

  describe(receiver: ReceiverDescription, time: GpsTime): void {
    const markerEcef = this.context.settings.baseEcef ?? receiver.markerEcef;
    this.isPlaced = markerEcef !== undefined;
    if (!markerEcef) return;
    const { antennas } = this.context.products;
    // With no calibrations at all, the base's antenna is left as uncorrected as the rover's.
    const antenna = antennaSetup(
      {},
      antennas.length > 0 ? receiver : { ...receiver, antennaType: undefined },
      antennas,
    );
    const antennaEcef = add(markerEcef, fromEnu(localFrame(toGeodetic(markerEcef)), antenna.offsetM));
    const before = this.place;
    const movedM = before ? distance(before.antennaEcef, antennaEcef) : 0;
    const moved = movedM > JITTER_M;
    this.restated = true;
    this.place = { antennaEcef: before && !moved ? before.antennaEcef : antennaEcef, antenna };
    if (!before) this.notices.push({ level: 'info', text: this.introduction(markerEcef) });
    if (!before && this.form === 'rinex' && receiver.antennaType && antennas.length === 0) {
      const text = `The base's antenna is ${receiver.antennaType}. Without an ANTEX file, heights are off by its offset, commonly 3 to 15 cm.`;
      this.notices.push({ level: 'info', text });
    }
    if (antenna.warning && antenna.warning !== before?.antenna.warning) {
      this.notices.push({ level: 'warning', text: `At the base: ${antenna.warning}` });
    }
    if (moved) {
      this.unconfirmed = [];
      this.restart(this.noticeOfMove(movedM, antennaEcef, time));
    } else if (before && before.antenna.calibration !== antenna.calibration) {
      const text = `The base's antenna is ${receiver.antennaType ?? 'not named'} from ${formatToSecond(time)}, so the rover starts afresh.`;
      this.restart({ level: 'info', text });
    }
  }

  /** Epochs were left out, and with them any loss of lock that they told of. */
  interrupt(): void {
    this.network = undefined;
    this.unconfirmed = [];
  }

  observe(epoch: ObservationEpoch, roverTime: GpsTime): void {
    // Lost frames may leave an epoch with GLONASS alone, which says nothing of the phases in use.
    if (!epoch.satellites.some(({ satellite }) => ENGINE_SYSTEMS.includes(systemOf(satellite)))) {
      if (!this.last) this.complain('systems', roverTime);
      return;
    }
    const { time } = epoch;
    const { last, unconfirmed, restated, place } = this;
    const lostAll = hasLostAllLocks(epoch);
    const intervalS = last ? time - last.time : Infinity;
    this.last = { time, intervalS, lostAll };
    this.restated = false;
    if (intervalS < 0) this.network = undefined;

    // A VRS that was made anew, as after a reconnection, may send observations ahead of their position.
    const broke = last && ((lostAll && !last.lostAll) || intervalS > Math.max(BREAK_S, 3 * last.intervalS));
    const doubted = this.form === 'rtcm' && !restated && (broke === true || unconfirmed.length > 0);
    unconfirmed.push(epoch);
    if (!place || !this.isPlaced) {
      this.interrupt();
      this.complain('position', roverTime);
    } else if (!doubted || Math.abs(time - unconfirmed[0].time) >= CONFIRMATION_S) {
      for (const each of unconfirmed.splice(0)) this.correctFrom(each, place, roverTime);
    }
  }

  private correctFrom(
    epoch: ObservationEpoch,
    { antennaEcef, antenna }: NonNullable<BaseStation['place']>,
    roverTime: GpsTime,
  ): void {
    const { time } = epoch;
    const station = { name: NAME, markerEcef: antennaEcef, antenna: antenna.calibration };
    // Nothing is sent anywhere, so the biases can be renewed with every epoch.
    const network = (this.network ??= new Network({ stations: [station], biasIntervalS: 0 }));
    const known = epoch.satellites.flatMap((observed) => {
      const ephemeris = this.context.ephemerides.best(observed.satellite, time);
      return ephemeris ? [{ observed, ephemeris }] : [];
    });
    if (known.length === 0) {
      this.network = undefined;
      return this.complain('ephemerides', roverTime);
    }
    const whole = withWholeRanges(known, antennaEcef, time);
    if (codeMisfitM(whole, antennaEcef, time) > WORST_MISFIT_M) {
      this.network = undefined;
      return this.complain('misfit', roverTime);
    }
    for (const { ephemeris } of whole) network.addEphemeris(ephemeris);
    const solved = network.solve(new Map([[NAME, { time, satellites: whole.map(({ observed }) => observed) }]]));
    if (!solved) return;
    this.trouble = undefined;
    this.model.accept(solved);
  }

  private restart(notice: Notice | undefined): void {
    this.network = undefined;
    this.model = new NetworkModel();
    this.datum++;
    if (notice) this.notices.push(notice);
  }

  /** A VRS that follows the rover moves again and again, which is said once, with its remedy. */
  private noticeOfMove(movedM: number, antennaEcef: Vector3, time: GpsTime): Notice | undefined {
    const { sourceName } = this.context;
    const running = time - this.moves.at < ONE_MOVE_S ? this.moves.running + 1 : 1;
    this.moves = { at: time, running };
    const move = `The base of ${sourceName} moved by ${movedM.toFixed(3)} m at ${formatToSecond(time)}, to ${coordinates(antennaEcef)}`;
    if (running <= 2) {
      const text = `${move}, so the rover starts afresh. A VRS may do that; if it is a real base, check a known point.`;
      return { level: 'warning', text };
    }
    const text = `${move}, and keeps moving. Each move restarts the fix, and no more are listed until it rests: give a base fixed coordinates, or choose a mountpoint that stays in place.`;
    return running === 3 ? { level: 'warning', text } : undefined;
  }

  private introduction(markerEcef: Vector3): string {
    const place = `The base of ${this.context.sourceName} is at ${coordinates(markerEcef)}`;
    if (this.context.settings.baseEcef) return `${place}, as you gave it.`;
    return this.form === 'rtcm'
      ? `${place}, as it states itself. Positions are relative to that.`
      : `${place}, from its RINEX header, which may be approximate. Positions are off by as much as that is: to use better coordinates, give them when you reprocess, or to "trigpoint network".`;
  }

  private complain(kind: Trouble, time: GpsTime): void {
    if (this.trouble?.kind !== kind) this.trouble = { kind, since: time, told: false };
    if (this.trouble.told || (kind !== 'misfit' && time - this.trouble.since < PATIENCE_S)) return;
    this.trouble.told = true;
    this.notices.push({ level: 'warning', text: this.explain(kind) });
  }

  private explain(kind: Trouble): string {
    const { sourceName } = this.context;
    if (kind === 'systems')
      return `${sourceName} has no observations of GPS, Galileo, BeiDou or QZSS. Have the base send them.`;
    if (kind === 'ephemerides') {
      return `There are no ephemerides for the satellites of ${sourceName}. Give a navigation file with --nav, or have the receiver or the base send them.`;
    }
    if (kind === 'misfit') {
      return `The observations of ${sourceName} do not fit the position that it states, and are not used. Check the base's coordinates, and that it is of the rover's week.`;
    }
    return this.form === 'rtcm'
      ? `${sourceName} has observations, but does not state the base's position. Have the base send RTCM 1005 or 1006, which it may do only once its survey-in has ended.`
      : `${sourceName} states no position in its header. Fill in APPROX POSITION XYZ, or give the position to "trigpoint network".`;
  }
}
