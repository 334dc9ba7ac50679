import type { Ephemeris, KeplerEphemeris } from '../../gnss/ephemeris';
import { numberOf, satelliteId, systemOf, type System } from '../../gnss/signals';
import type { GpsTime } from '../../gnss/time';
import { BitReader, BitWriter, EndOfBitsError, readFields, writeFields } from '../bits';
import { toGlonassEphemeris, toGlonassValues } from '../navigation/glonass-state';
import {
  BEIDOU,
  GALILEO,
  GALILEO_HEALTH_SHIFT,
  GPS,
  toKeplerEphemeris,
  toKeplerValues,
  type KeplerSystem,
  type KeplerValues,
} from '../navigation/kepler';
import {
  BEIDOU_1042,
  GALILEO_FNAV_1045,
  GALILEO_INAV_1046,
  GLONASS_1020,
  GPS_1019,
  QZSS_1044,
} from './ephemeris-tables';
import type { RtcmFrame } from './frame';

const TYPE_BITS = 12;
const TYPES = { gps: 1019, glonass: 1020, beidou: 1042, qzss: 1044, galileoFnav: 1045, galileoInav: 1046 } as const;
const EPHEMERIS_TYPES: ReadonlySet<number> = new Set(Object.values(TYPES));
const LAST_GPS_NUMBER = 32;

export const isEphemerisType = (type: number): boolean => EPHEMERIS_TYPES.has(type);

/**
 * Undefined for another message, and for one that is cut short or holds no orbit. `near` settles the era of the week
 * number, so it may be years out, except for a GLONASS message with no day number, where it must be within 12 hours.
 */
export function decodeEphemeris(frame: Pick<RtcmFrame, 'type' | 'payload'>, near: GpsTime): Ephemeris | undefined {
  try {
    return readEphemeris(frame.type, new BitReader(frame.payload).skip(TYPE_BITS), near);
  } catch (error) {
    if (error instanceof EndOfBitsError) return undefined;
    throw error;
  }
}

function readEphemeris(type: number, reader: BitReader, near: GpsTime): Ephemeris | undefined {
  const kepler = (
    letter: System,
    system: KeplerSystem,
    message: KeplerEphemeris['message'],
    values: KeplerValues & { number: number },
  ): Ephemeris | undefined =>
    values.number === 0
      ? undefined
      : toKeplerEphemeris(system, { satellite: satelliteId(letter, values.number), message }, values, near);

  switch (type) {
    case TYPES.gps: {
      const values = readFields(reader, GPS_1019);
      return values.number > LAST_GPS_NUMBER ? undefined : kepler('G', GPS, 'LNAV', values);
    }
    case TYPES.qzss:
      return kepler('J', GPS, 'LNAV', readFields(reader, QZSS_1044));
    case TYPES.beidou:
      return kepler('C', BEIDOU, 'LNAV', readFields(reader, BEIDOU_1042));
    case TYPES.galileoFnav: {
      const values = readFields(reader, GALILEO_FNAV_1045);
      const health = values.e5aHealth << GALILEO_HEALTH_SHIFT.e5a;
      return kepler('E', GALILEO, 'FNAV', { ...values, clockIssue: values.issue, health });
    }
    case TYPES.galileoInav: {
      const values = readFields(reader, GALILEO_INAV_1046);
      const health = (values.e5bHealth << GALILEO_HEALTH_SHIFT.e5b) | (values.e1Health << GALILEO_HEALTH_SHIFT.e1);
      return kepler('E', GALILEO, 'INAV', { ...values, clockIssue: values.issue, health });
    }
    case TYPES.glonass: {
      const values = readFields(reader, GLONASS_1020);
      if (values.number === 0) return undefined;
      if (values.generation === 0) values.dayOfFourYears = 0;
      return toGlonassEphemeris(satelliteId('R', values.number), values.channelPlusSeven - 7, values, near);
    }
    default:
      return undefined;
  }
}

/** The payload of a frame. A value that no satellite could have broadcast is a `RangeError` that names it. */
export function encodeEphemeris(ephemeris: Ephemeris): Uint8Array {
  return writeEphemeris(ephemeris).toBytes();
}

function writeEphemeris(ephemeris: Ephemeris): BitWriter {
  const start = (type: number): BitWriter => new BitWriter().unsigned(TYPE_BITS, type);
  const number = numberOf(ephemeris.satellite);
  if (ephemeris.kind === 'glonass') {
    const values = { ...toGlonassValues(ephemeris), number, channelPlusSeven: ephemeris.channel + 7, generation: 1 };
    return writeFields(start(TYPES.glonass), GLONASS_1020, values);
  }
  switch (systemOf(ephemeris.satellite)) {
    case 'G':
      return writeFields(start(TYPES.gps), GPS_1019, { ...toKeplerValues(GPS, ephemeris), number });
    case 'J':
      return writeFields(start(TYPES.qzss), QZSS_1044, { ...toKeplerValues(GPS, ephemeris), number });
    case 'C':
      return writeFields(start(TYPES.beidou), BEIDOU_1042, { ...toKeplerValues(BEIDOU, ephemeris), number });
    case 'E': {
      const healthOf = (signal: keyof typeof GALILEO_HEALTH_SHIFT): number =>
        (ephemeris.health >> GALILEO_HEALTH_SHIFT[signal]) & 7;
      const health = { e1Health: healthOf('e1'), e5aHealth: healthOf('e5a'), e5bHealth: healthOf('e5b') };
      const values = { ...toKeplerValues(GALILEO, ephemeris), ...health, number };
      return ephemeris.message === 'FNAV'
        ? writeFields(start(TYPES.galileoFnav), GALILEO_FNAV_1045, values)
        : writeFields(start(TYPES.galileoInav), GALILEO_INAV_1046, values);
    }
    default:
      throw new RangeError(`No RTCM message is written for the ephemeris of ${ephemeris.satellite}.`);
  }
}

/** False where a value lies beyond the field in which the satellite would have had to send it. */
export function couldBeBroadcast(ephemeris: Ephemeris): boolean {
  try {
    writeEphemeris(ephemeris);
    return true;
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}
