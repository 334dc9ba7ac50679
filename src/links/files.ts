// Each kind of input file, read into its values.
import { AntexDecoder, type AntexOptions } from '../formats/antex';
import { BlqDecoder } from '../formats/blq';
import { GridDecoder, type GridNetwork } from '../formats/cssr/grid';
import { decodeChunks, type Decoder, type GnssMessage, type Hints } from '../formats/decoder';
import { GnssDecoder } from '../formats/gnss-decoder';
import { InputError } from '../formats/input-error';
import { membersWith, orRefused, type Part, type ReadingListener } from '../formats/parts';
import { SP3, Sp3Decoder } from '../formats/sp3';
import { MAX_STATIONS_BYTES, readStations, type StationEntry } from '../formats/stations';
import { hasSignature, refuse, type Warn } from '../formats/text/text-file-decoder';
import type { AntennaCalibration } from '../gnss/antenna';
import type { Ephemeris } from '../gnss/ephemeris';
import type { ReceiverDescription } from '../gnss/observations';
import type { OceanLoadingRecord } from '../gnss/ocean-loading-record';
import type { PreciseEpoch } from '../gnss/precise-epoch';
import { gpsTime } from '../gnss/time';
import { holdingsAt, lentChunks, readUpTo } from './file-bytes';

export { fileChunks, readWhole } from './file-bytes';

/** A station's file of all systems has a few thousand a day. */
const MAX_EPHEMERIDES = 200_000;
/** Two weeks of 120 satellites at five minutes. */
const MAX_PRECISE_POSITIONS = 500_000;

export const decodeFile = <Value>(path: string, decoder: Decoder<Value>): Generator<Value> =>
  decodeChunks(lentChunks(path), decoder);

export const messagesOf = (part: Part, hints?: Hints, listener?: ReadingListener): Generator<GnssMessage> =>
  decodeChunks(part.chunks(listener), new GnssDecoder(part.name, hints));

function ephemeridesIn(part: Part, warn: Warn): Ephemeris[] {
  const ephemerides: Ephemeris[] = [];
  let hasObservations = false;
  for (const message of messagesOf(part, {}, { warn })) {
    if (message.kind === 'ephemeris') ephemerides.push(message.ephemeris);
    else if (message.kind === 'warning') warn(message.text);
    else hasObservations = true;
    if (ephemerides.length > MAX_EPHEMERIDES) {
      throw new InputError(
        `${part.name} holds more than ${MAX_EPHEMERIDES} ephemerides. Give only the days that are needed.`,
      );
    }
  }
  if (ephemerides.length > 0 || !hasObservations) return ephemerides;
  throw new InputError(`${part.name} holds observations, but a navigation file is needed.`);
}

/** The ephemerides of navigation files or receiver logs, in the order found. A file that has none is refused. */
export function readEphemerides(paths: readonly string[], warn: Warn): Ephemeris[] {
  return paths.flatMap((path) => {
    const holdings = holdingsAt(path);
    const found = (['navigation', 'log', 'unknown'] as const)
      .map((content) => membersWith(holdings, content))
      .find(({ length }) => length > 0);
    const ephemerides = orRefused(holdings, found ?? [], 'a navigation file').flatMap((part) =>
      ephemeridesIn(part, warn),
    );
    if (ephemerides.length > 0) return ephemerides;
    // An archive's file for another system, or for a quiet hour, does no harm among others.
    const text = `${path} has no navigation record of GPS, GLONASS, Galileo, BeiDou or QZSS.`;
    if (paths.length === 1) throw new InputError(text);
    warn(text);
    return [];
  });
}

/** Of navigation files that came along with observations. Nobody asked for them, so their faults are only warnings. */
export function enclosedEphemerides(parts: Iterable<Part>, warn: Warn): Ephemeris[] {
  return [...parts].flatMap((part) => {
    try {
      return ephemeridesIn(part, warn);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`${error.message} It is left out.`);
      return [];
    }
  });
}

export function readAntennas(path: string, options?: AntexOptions): AntennaCalibration[] {
  return [...decodeFile(path, new AntexDecoder(path, options))];
}

/** `warn` is told of a file that is cut off. Without it, such a file is refused. */
export function readPreciseOrbits(path: string, warn: Warn = refuse): PreciseEpoch[] {
  const holdings = holdingsAt(path);
  const found = holdings.parts.filter(({ head }) => hasSignature(SP3, head));
  const epochs: PreciseEpoch[] = [];
  let positions = 0;
  for (const part of orRefused(holdings, found, SP3.name)) {
    for (const epoch of decodeChunks(part.chunks({ warn }), new Sp3Decoder(part.name, warn))) {
      if ((positions += epoch.satellites.length) > MAX_PRECISE_POSITIONS) {
        throw new InputError(
          `${path} holds more than ${MAX_PRECISE_POSITIONS} positions. Give only the days that are needed.`,
        );
      }
      epochs.push(epoch);
    }
  }
  return epochs;
}

export function readOceanLoading(path: string, warn?: Warn): OceanLoadingRecord[] {
  return [...decodeFile(path, new BlqDecoder(path, warn))];
}

export function readClasGrid(path: string): GridNetwork[] {
  return [...decodeFile(path, new GridDecoder(path))];
}

export function readStationsFile(path: string): StationEntry[] {
  return readStations(readUpTo(path, MAX_STATIONS_BYTES), path);
}

/** What a file says of its receiver before its first epoch. */
export function describePart(part: Part): ReceiverDescription | undefined {
  // No time is given out, so any week will do for RTCM.
  for (const message of messagesOf(part, { near: () => gpsTime(0) })) {
    if (message.kind === 'receiver') return message.receiver;
    if (message.kind === 'epoch') break;
  }
  return undefined;
}
