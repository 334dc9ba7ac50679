import type { ObservationEpoch, SignalObservation } from '../../gnss/observations';
import { bandOf, frequencyHz, SPEED_OF_LIGHT_M_S, systemOf, type SatelliteId } from '../../gnss/signals';
import { addSeconds, BEIDOU_TIME, type GpsTime } from '../../gnss/time';
import { LockWatch } from '../lock-watch';
import { timeOfStamp, type Cell, type ObservationMessage } from './observation-message';

const SAME_TAG_S = 0.0005;
/** A legacy message keeps its phase near its code by steps of this many cycles. */
const ROLLOVER_CYCLES = 1500;

const isBeidouMsm = (type: number): boolean => Math.floor(type / 10) === 112;

/** Gathers observation messages into epochs. One ends with its closing message or, that lost, when the next begins. */
export class EpochAssembler {
  /** MSM4 and MSM6 do not state them, so without an ephemeris their GLONASS phases cannot be told in cycles. */
  readonly glonassChannels = new Map<SatelliteId, number>();
  private readonly locks = new LockWatch();
  private readonly phaseOverCodeCycles = new Map<string, number>();
  /** Message types that claim to close an epoch, and were seen not to. */
  private readonly falseClosers = new Set<number>();
  private open?: { readonly time: GpsTime; readonly cells: Map<string, { cell: Cell; rank: number }> };
  private closed?: { readonly time: GpsTime; readonly types: ReadonlySet<number>; readonly by?: number };
  private types = new Set<number>();
  private beidouClock?: 'beidou' | 'gps';

  /** Gives the epochs that this message ends, and its own time. */
  add(message: ObservationMessage, near: GpsTime): { time: GpsTime; epochs: ObservationEpoch[] } {
    const time = this.timeOf(message, near);
    const isOf = (epoch?: { time: GpsTime }): boolean => Math.abs(time - (epoch?.time ?? NaN)) < SAME_TAG_S;
    const epochs = isOf(this.open) ? [] : this.close();
    if (!this.open && this.closed && isOf(this.closed)) {
      const { by, types } = this.closed;
      if (by !== undefined && !types.has(message.type)) this.falseClosers.add(by);
      return { time, epochs };
    }
    this.open ??= { time, cells: new Map() };
    this.types.add(message.type);
    for (const cell of message.cells) {
      const key = cell.satellite + cell.code;
      if (cell.glonassChannel !== undefined) this.glonassChannels.set(cell.satellite, cell.glonassChannel);
      if (message.rank > (this.open.cells.get(key)?.rank ?? -1)) this.open.cells.set(key, { cell, rank: message.rank });
    }
    const closes = !message.more && !this.falseClosers.has(message.type);
    return { time, epochs: closes ? [...epochs, ...this.close(message.type)] : epochs };
  }

  /** Ends the epoch that is being gathered. */
  close(by?: number): ObservationEpoch[] {
    if (!this.open) return [];
    const { time, cells } = this.open;
    this.closed = { time, types: this.types, by };
    [this.open, this.types] = [undefined, new Set()];
    const satellites = [...Map.groupBy(cells.values(), ({ cell }) => cell.satellite)].map(([satellite, own]) => ({
      satellite,
      signals: own.map(({ cell }) => this.signalOf(cell, time)),
    }));
    return satellites.length > 0 ? [{ time, satellites }] : [];
  }

  /** Some early receivers stamp BeiDou in GPS time. It shows as a message 14 s ahead of the epoch that it ends. */
  private timeOf({ type, stamp }: ObservationMessage, near: GpsTime): GpsTime {
    const time = timeOfStamp(stamp, near);
    const { open } = this;
    if (!isBeidouMsm(type)) return time;
    const asGps = addSeconds(time, -BEIDOU_TIME.behindGpsS);
    // An epoch that BeiDou itself began proves nothing.
    if (open && ![...this.types].some(isBeidouMsm)) {
      if (Math.abs(time - open.time) < SAME_TAG_S) this.beidouClock = 'beidou';
      else if (Math.abs(asGps - open.time) < SAME_TAG_S) this.beidouClock ??= 'gps';
    }
    return this.beidouClock === 'gps' ? asGps : time;
  }

  private signalOf(cell: Cell, time: GpsTime): SignalObservation {
    const { satellite, code, pseudorangeM, phaseRangeM, phaseFromM, rangeRateMS, strengthDbHz } = cell;
    const signal: { -readonly [Key in keyof SignalObservation]: SignalObservation[Key] } = {
      code,
      lostLock: false,
      halfCycleUnresolved: false,
    };
    if (pseudorangeM !== undefined) signal.pseudorangeM = pseudorangeM;
    if (strengthDbHz !== undefined) signal.strengthDbHz = strengthDbHz;
    const hertz = frequencyHz(systemOf(satellite), bandOf(code), this.glonassChannels.get(satellite));
    if (hertz === undefined) return signal;
    const perMetre = hertz / SPEED_OF_LIGHT_M_S;
    if (rangeRateMS !== undefined) signal.dopplerHz = -rangeRateMS * perMetre;
    if (phaseRangeM === undefined) return signal;

    const key = satellite + code;
    signal.lostLock = this.locks.hasSlipped(key, time, cell.lockS, phaseFromM === undefined ? 'msm' : 'legacy');
    signal.halfCycleUnresolved = cell.halfCycleUnresolved;
    signal.phaseCycles = phaseRangeM * perMetre;
    if (phaseFromM !== undefined) {
      const overCode = (phaseRangeM - phaseFromM) * perMetre;
      const before = signal.lostLock ? overCode : (this.phaseOverCodeCycles.get(key) ?? overCode);
      const rolledCycles = Math.round((before - overCode) / ROLLOVER_CYCLES) * ROLLOVER_CYCLES;
      this.phaseOverCodeCycles.set(key, overCode + rolledCycles);
      signal.phaseCycles += rolledCycles;
    }
    return signal;
  }
}
