import { satelliteId, type SatelliteId, type SignalCode } from '../../gnss/signals';
import { SECONDS_PER_DAY, SECONDS_PER_WEEK } from '../../gnss/time';
import { BitReader, readField, readFields, signed, spare, unsigned } from '../bits';
import { LIGHT_MS_M, type Cell, type ObservationMessage, type Stamp } from './observation-message';

// RTCM 3's messages 1001 to 1004 (GPS) and 1009 to 1012 (GLONASS). Of each four, the last two have a second band, and
// the second and fourth have whole ranges and signal strengths.

const PHASE = { phaseM: signed(20, 0.0005), lock: unsigned(7) };
const SECOND_BAND = { code: unsigned(2), codeM: signed(14, 0.02), ...PHASE };
const STRENGTH = unsigned(8, 0.25);
const NO_PHASE_M = -(2 ** 19) * PHASE.phaseM.scale;
const NO_SECOND_CODE_M = -(2 ** 13) * SECOND_BAND.codeM.scale;

const header = (timeBits: number) =>
  ({
    type: unsigned(12),
    stationId: unsigned(12),
    ms: unsigned(timeBits),
    more: unsigned(1),
    count: unsigned(5),
    smoothing: spare(4),
  }) as const;

const GPS = {
  firstType: 1001,
  header: header(30),
  firstBand: { number: unsigned(6), code: unsigned(1), channel: unsigned(0), rangeM: unsigned(24, 0.02), ...PHASE },
  wholeRange: unsigned(8, LIGHT_MS_M),
  secondCodes: ['2X', '2P', '2D', '2W'] as readonly SignalCode[],
};
const GLONASS: typeof GPS = {
  firstType: 1009,
  header: header(27),
  firstBand: { number: unsigned(6), code: unsigned(1), channel: unsigned(5), rangeM: unsigned(25, 0.02), ...PHASE },
  wholeRange: unsigned(7, 2 * LIGHT_MS_M),
  secondCodes: ['2C', '2P', '2P', '2P'],
};

/** DF013: the step doubles every 24 indicators, up to 937 s. */
function lockS(indicator: number): number {
  const step = 2 ** Math.floor(indicator / 24);
  return Math.min(24 * (step - 1) + step * (indicator % 24), 937);
}

function satelliteOf(glonass: boolean, number: number): SatelliteId | undefined {
  if (number >= 40) return number <= 58 ? satelliteId('S', number - 20) : undefined;
  return number >= 1 && number <= 32 ? satelliteId(glonass ? 'R' : 'G', number) : undefined;
}

/** Undefined for an impossible time; an `EndOfBitsError` if it has fewer satellites than it states. */
export function readLegacy(type: number, payload: Uint8Array): ObservationMessage | undefined {
  const glonass = type >= GLONASS.firstType;
  const table = glonass ? GLONASS : GPS;
  const variant = type - table.firstType;
  const [extended, twoBands] = [variant % 2 === 1, variant >= 2];
  const reader = new BitReader(payload);
  const { stationId, ms, more, count } = readFields(reader, table.header);
  if (ms / 1000 > (glonass ? SECONDS_PER_DAY + 1 : SECONDS_PER_WEEK)) return undefined;
  const stamp: Stamp = glonass
    ? { clock: 'moscow', secondOfDay: ms / 1000 }
    : { clock: 'gps', secondOfWeek: ms / 1000 };
  const readStrength = (): number | undefined => (extended && readField(reader, STRENGTH)) || undefined;

  const cells: Cell[] = [];
  for (let index = 0; index < count; index++) {
    const first = readFields(reader, table.firstBand);
    const rangeM = first.rangeM + (extended ? readField(reader, table.wholeRange) : 0);
    const firstStrength = readStrength();
    const second = twoBands ? { ...readFields(reader, SECOND_BAND), strength: readStrength() } : undefined;
    const satellite = satelliteOf(glonass, first.number);
    if (!satellite || (extended && rangeM < LIGHT_MS_M)) continue;
    const cell = (code: SignalCode, { phaseM, lock }: typeof first | NonNullable<typeof second>): Cell => ({
      satellite,
      code,
      glonassChannel: satellite[0] === 'R' ? first.channel - 7 : undefined,
      phaseRangeM: phaseM === NO_PHASE_M ? undefined : rangeM + phaseM,
      phaseFromM: rangeM,
      lockS: lockS(lock),
      halfCycleUnresolved: false,
    });
    cells.push({ ...cell(first.code ? '1P' : '1C', first), pseudorangeM: rangeM, strengthDbHz: firstStrength });
    // SBAS has no second band, whatever its fields hold.
    if (!second || satellite[0] === 'S' || (second.codeM === NO_SECOND_CODE_M && second.phaseM === NO_PHASE_M))
      continue;
    const pseudorangeM = second.codeM === NO_SECOND_CODE_M ? undefined : rangeM + second.codeM;
    cells.push({ ...cell(table.secondCodes[second.code], second), pseudorangeM, strengthDbHz: second.strength });
  }
  const rank = (extended ? 2 : 0) + (twoBands ? 1 : 0);
  return { type, stationId, stamp, more: more === 1, rank, partialRanges: !extended, cells };
}
