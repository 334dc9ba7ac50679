import { satelliteId, type System } from '../../gnss/signals';
import { BEIDOU_TIME, SECONDS_PER_DAY, SECONDS_PER_WEEK } from '../../gnss/time';
import { BitReader, readFields } from '../bits';
import {
  GLONASS_CHANNEL,
  GLONASS_DAY,
  MASK_BITS,
  MSM_HEADER,
  MSM_LEVELS,
  MSM_SYSTEMS,
  readColumns,
} from './msm-tables';
import type { Cell, ObservationMessage, Stamp } from './observation-message';

/** Above every legacy message's. */
const FIRST_RANK = 10;

function stampOf(system: System, epoch: number): Stamp | undefined {
  if (system !== 'R') {
    const secondOfWeek = epoch / 1000 + (system === 'C' ? BEIDOU_TIME.behindGpsS : 0);
    return epoch / 1000 <= SECONDS_PER_WEEK ? { clock: 'gps', secondOfWeek } : undefined;
  }
  const [day, secondOfDay] = [Math.floor(epoch / GLONASS_DAY.scale), (epoch % GLONASS_DAY.scale) / 1000];
  if (secondOfDay > SECONDS_PER_DAY + 1) return undefined;
  return { clock: 'moscow', secondOfDay, dayOfWeek: day === GLONASS_DAY.unknown ? undefined : day };
}

/** The places, from 1, of the bits that are set. */
function readMask(reader: BitReader, bits: number): number[] {
  const places: number[] = [];
  for (let place = 1; place <= bits; place++) if (reader.flag()) places.push(place);
  return places;
}

const sum = (rough?: number, fine?: number): number | undefined =>
  rough === undefined || fine === undefined ? undefined : rough + fine;

/** Reads an MSM4 to MSM7. Undefined for an impossible time or count; an `EndOfBitsError` if it is cut short. */
export function readMsm(payload: Uint8Array): ObservationMessage | undefined {
  const reader = new BitReader(payload);
  const { type, stationId, epoch, more } = readFields(reader, MSM_HEADER);
  const level = MSM_LEVELS[type % 10];
  const table = MSM_SYSTEMS.find(({ firstType }) => firstType === type - (type % 10));
  const stamp = table && stampOf(table.system, epoch);
  const satellites = readMask(reader, MASK_BITS.satellites);
  const signals = readMask(reader, MASK_BITS.signals);
  if (!table || !stamp || satellites.length * signals.length > MASK_BITS.mostCells) return undefined;
  const places = readMask(reader, satellites.length * signals.length);
  const roughRows = readColumns(reader, level.satellites, satellites.length);
  const fineRows = readColumns(reader, level.cells, places.length);

  const cells: Cell[] = [];
  places.forEach((place, index) => {
    const row = Math.floor((place - 1) / signals.length);
    const code = table.codes[signals[(place - 1) % signals.length]];
    if (!code) return;
    const [{ wholeM, fractionM, info = GLONASS_CHANNEL.unknown, rateMS }, fine] = [roughRows[row], fineRows[index]];
    // No satellite is within a millisecond: some senders mark a missing range by zeros.
    const roughM = wholeM ? sum(wholeM, fractionM) : undefined;
    cells.push({
      satellite: satelliteId(table.system, satellites[row] + (table.numberOffset ?? 0)),
      code,
      glonassChannel: table.system === 'R' && info <= GLONASS_CHANNEL.last ? info - GLONASS_CHANNEL.offset : undefined,
      pseudorangeM: sum(roughM, fine.codeM),
      phaseRangeM: sum(roughM, fine.phaseM),
      rangeRateMS: sum(rateMS, fine.rateMS),
      strengthDbHz: fine.strengthDbHz,
      lockS: level.locksS[Math.min(fine.lock ?? 0, level.locksS.length - 1)],
      halfCycleUnresolved: fine.halfCycle === 1,
    });
  });
  return { type, stationId, stamp, more: more === 1, rank: FIRST_RANK + (type % 10), partialRanges: false, cells };
}
