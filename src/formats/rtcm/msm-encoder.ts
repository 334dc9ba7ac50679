import type { ObservationEpoch, SatelliteObservation, SignalObservation } from '../../gnss/observations';
import { bandOf, frequencyHz, numberOf, SPEED_OF_LIGHT_M_S, systemOf, type SatelliteId } from '../../gnss/signals';
import { addSeconds, BEIDOU_TIME, SECONDS_PER_WEEK, secondOfWeek, type GpsTime } from '../../gnss/time';
import { BitWriter, writeFields } from '../bits';
import { concatenate } from '../bytes';
import { frameOf } from './frame';
import * as msm from './msm-tables';
import { LIGHT_MS_M, moscowTimeOf } from './observation-message';

export interface MsmOptions {
  readonly stationId: number;
  readonly level: 4 | 5 | 6 | 7;
  /** Without its channel, a GLONASS satellite is sent with no phase. */
  readonly glonassChannels?: ReadonlyMap<SatelliteId, number>;
}

interface EncodedSatellite {
  readonly place: number;
  readonly row: msm.Row<msm.SatelliteColumn>;
  readonly cells: ReadonlyMap<number, msm.Row<msm.CellColumn>>;
}

const UNKNOWN_STEERING = 2;
/** A little less than the phase field reaches to either side of the rough range. */
const PHASE_REACH_M = 1100;
const LONGEST_RANGE_M = 254 * LIGHT_MS_M;

const signalPlacesOf = (satellites: readonly EncodedSatellite[]): number[] =>
  [...new Set(satellites.flatMap(({ cells }) => [...cells.keys()]))].sort((a, b) => a - b);

/** Groups that each fit the cell mask of one message. */
function split(satellites: readonly EncodedSatellite[]): EncodedSatellite[][] {
  const groups: EncodedSatellite[][] = [];
  for (const satellite of satellites) {
    const grown = [...(groups.at(-1) ?? []), satellite];
    if (groups.length > 0 && grown.length * signalPlacesOf(grown).length <= msm.MASK_BITS.mostCells) groups.pop();
    else grown.splice(0, grown.length - 1);
    groups.push(grown);
  }
  return groups;
}

function epochField({ system }: msm.MsmSystem, time: GpsTime): number {
  if (system === 'R') {
    const { dayOfWeek, msOfDay } = moscowTimeOf(time);
    return dayOfWeek * msm.GLONASS_DAY.scale + msOfDay;
  }
  const own = addSeconds(time, system === 'C' ? -BEIDOU_TIME.behindGpsS : 0);
  return Math.round(secondOfWeek(own) * 1000) % (SECONDS_PER_WEEK * 1000);
}

/**
 * Writes one station's epochs as MSM frames, turning losses of lock into lock times. Time tags must be whole
 * milliseconds. A phase far from its code is moved by whole cycles, and a satellite with no code is left out.
 */
export class MsmEncoder {
  private readonly arcs = new Map<string, { readonly since: GpsTime; readonly shiftCycles: number }>();
  private readonly level: msm.MsmLevel;

  constructor(private readonly options: MsmOptions) {
    this.level = msm.MSM_LEVELS[options.level];
  }

  encode({ time, satellites }: ObservationEpoch): Uint8Array {
    const messages = msm.MSM_SYSTEMS.flatMap((table) => {
      const encoded = satellites
        .filter(({ satellite }) => systemOf(satellite) === table.system)
        .flatMap((observed) => this.satelliteOf(table, observed, time) ?? [])
        .sort((a, b) => a.place - b.place);
      return split(encoded).map((group) => ({ table, group }));
    });
    return concatenate(
      messages.map(({ table, group }, index) => frameOf(this.payload(table, group, time, index < messages.length - 1))),
    );
  }

  private payload(table: msm.MsmSystem, group: readonly EncodedSatellite[], time: GpsTime, more: boolean): Uint8Array {
    const writer = writeFields(new BitWriter(), msm.MSM_HEADER, {
      type: table.firstType + this.options.level,
      stationId: this.options.stationId,
      epoch: epochField(table, time),
      more: Number(more),
      clockSteering: UNKNOWN_STEERING,
    });
    const signals = signalPlacesOf(group);
    for (let at = 1; at <= msm.MASK_BITS.satellites; at++) writer.flag(group.some(({ place }) => place === at));
    for (let at = 1; at <= msm.MASK_BITS.signals; at++) writer.flag(signals.includes(at));
    const cells = group.flatMap((satellite) => signals.map((place) => satellite.cells.get(place)));
    for (const cell of cells) writer.flag(cell !== undefined);
    msm.writeColumns(
      writer,
      this.level.satellites,
      group.map(({ row }) => row),
    );
    msm.writeColumns(
      writer,
      this.level.cells,
      cells.filter((cell) => cell !== undefined),
    );
    return writer.toBytes();
  }

  private satelliteOf(
    table: msm.MsmSystem,
    observed: SatelliteObservation,
    time: GpsTime,
  ): EncodedSatellite | undefined {
    const { satellite } = observed;
    const place = numberOf(satellite) - (table.numberOffset ?? 0);
    const channel = this.options.glonassChannels?.get(satellite);
    const signals = observed.signals.flatMap((signal) => {
      const at = Object.entries(table.codes).find(([, code]) => code === signal.code)?.[0];
      const wavelengthM = SPEED_OF_LIGHT_M_S / (frequencyHz(table.system, bandOf(signal.code), channel) ?? NaN);
      return at ? [{ at: Number(at), signal, wavelengthM, rateMS: -(signal.dopplerHz ?? NaN) * wavelengthM }] : [];
    });
    const rangeM = signals.find(({ signal }) => signal.pseudorangeM !== undefined)?.signal.pseudorangeM ?? NaN;
    if (!(rangeM > LIGHT_MS_M && rangeM < LONGEST_RANGE_M) || place < 1 || place > msm.MASK_BITS.satellites) {
      for (const { code } of observed.signals) this.arcs.delete(satellite + code);
      return undefined;
    }
    const steps = Math.round(rangeM / msm.FRACTION_STEP_M);
    const roughM = steps * msm.FRACTION_STEP_M;
    const roughRateMS = Math.round(signals.find(({ rateMS }) => !Number.isNaN(rateMS))?.rateMS ?? NaN);
    const glonassInfo = channel === undefined ? msm.GLONASS_CHANNEL.unknown : channel + msm.GLONASS_CHANNEL.offset;
    const row = {
      wholeM: (steps >> 10) * LIGHT_MS_M,
      fractionM: (steps & 1023) * msm.FRACTION_STEP_M,
      info: table.system === 'R' ? glonassInfo : 0,
      rateMS: roughRateMS,
    };
    const cells = signals.map(({ at, signal, wavelengthM, rateMS }): [number, msm.Row<msm.CellColumn>] => [
      at,
      {
        ...this.phaseOf(satellite, signal, { wavelengthM, roughM, time }),
        codeM: (signal.pseudorangeM ?? NaN) - roughM,
        strengthDbHz: signal.strengthDbHz,
        rateMS: rateMS - roughRateMS,
      },
    ]);
    return { place, row, cells: new Map(cells) };
  }

  private phaseOf(
    satellite: SatelliteId,
    { code, phaseCycles, lostLock, halfCycleUnresolved }: SignalObservation,
    { wavelengthM, roughM, time }: { wavelengthM: number; roughM: number; time: GpsTime },
  ): msm.Row<msm.CellColumn> {
    const key = satellite + code;
    if (lostLock) this.arcs.delete(key);
    if (phaseCycles === undefined || Number.isNaN(wavelengthM)) return {};
    const fineM = (shiftCycles: number): number => (phaseCycles + shiftCycles) * wavelengthM - roughM;
    let arc = this.arcs.get(key);
    if (!arc || Math.abs(fineM(arc.shiftCycles)) > PHASE_REACH_M) {
      const shiftCycles = Math.abs(fineM(0)) < PHASE_REACH_M / 2 ? 0 : -Math.round(fineM(0) / wavelengthM);
      this.arcs.set(key, (arc = { since: time, shiftCycles }));
    }
    const lockedS = Math.round((time - arc.since) * 1000) / 1000;
    const lock = this.level.locksS.findLastIndex((leastS) => leastS <= lockedS);
    return { phaseM: fineM(arc.shiftCycles), lock, halfCycle: Number(halfCycleUnresolved) };
  }
}
