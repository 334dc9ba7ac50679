import { satelliteId, signalCode, type Band, type System } from '../../gnss/signals';
import { fromWeek, type GpsTime } from '../../gnss/time';
import { BitReader, EndOfBitsError, lengthBitsOf, readFields } from '../bits';
import type { RtcmFrame } from '../rtcm/frame';
import * as fields from './fields';
import type { AtmosphereMessage, BiasesMessage, ClocksMessage, StationsMessage } from './messages';
import type { CorrectionMessage, Envelope, SatelliteBiases, SatelliteClock, SignalBiases } from './messages';

/** The message is absent where it is of a kind or system added later, or states more than its frame holds. */
export interface CorrectionFrame extends Envelope {
  readonly message?: CorrectionMessage;
}

const HEADER_BITS = lengthBitsOf(fields.HEADER);

const isOurs = ({ type, payload }: RtcmFrame): boolean =>
  type === fields.MESSAGE_NUMBER && payload.length * 8 >= HEADER_BITS;

/** Undefined for any other frame than the correction stream's own. */
export const streamVersionOf = (frame: RtcmFrame): number | undefined =>
  isOurs(frame) ? frame.payload[1] & 0x0f : undefined;

export const correctionTimeOf = (frame: RtcmFrame): GpsTime | undefined => open(frame)?.envelope.time;

export function decodeCorrectionFrame(frame: RtcmFrame): CorrectionFrame | undefined {
  const opened = open(frame);
  if (!opened) return undefined;
  const { envelope, kind, reader } = opened;
  try {
    return { time: envelope.time, run: envelope.run, last: envelope.last, message: kind && READERS[kind](reader) };
  } catch (error) {
    if (error instanceof EndOfBitsError) return envelope;
    throw error;
  }
}

function open(
  frame: RtcmFrame,
): { envelope: Envelope; kind?: CorrectionMessage['kind']; reader: BitReader } | undefined {
  if (streamVersionOf(frame) !== fields.VERSION) return undefined;
  const reader = new BitReader(frame.payload);
  const { kind, week, millisecond, run, last } = readFields(reader, fields.HEADER);
  const envelope = { time: fromWeek(week, millisecond / 1000), run, last: last === 1 };
  return { envelope, kind: fields.KINDS[kind], reader };
}

function repeat<Item>(count: number, read: () => Item): Item[] {
  const items: Item[] = [];
  while (items.length < count) items.push(read());
  return items;
}

const systemOfId = (id: number): System | undefined => fields.SYSTEM_IDS[id];

function readStations(reader: BitReader): StationsMessage {
  const { solidTide, windUp, oceanLoading, count } = readFields(reader, fields.STATIONS);
  const stations = repeat(count, () => {
    const { index, x, y, z, east, north, up } = readFields(reader, fields.STATION);
    return { index, positionEcef: [x, y, z] as const, loadingM: { east, north, up } };
  });
  const models = { solidTide: solidTide === 1, windUp: windUp === 1, oceanLoading: oceanLoading === 1 };
  return { kind: 'stations', models, stations };
}

function readSignalBiases(reader: BitReader): SignalBiases {
  const { band, mode, phaseBiasM, codeBiasM, discontinuity, integer } = readFields(reader, fields.SIGNAL_BIASES);
  const code = signalCode(String(band) as Band, String.fromCharCode(fields.FIRST_MODE + mode));
  return { code, phaseBiasM, codeBiasM, discontinuity, integer: integer === 1 };
}

function readBiases(reader: BitReader): BiasesMessage | undefined {
  const header = readFields(reader, fields.BIASES);
  const system = systemOfId(header.system);
  if (!system) return undefined;
  const satellites = repeat(header.count, (): SatelliteBiases => {
    const values = readFields(reader, fields.SATELLITE_BIASES);
    const offset = values.hasOrbitOffset === 1 ? readFields(reader, fields.ORBIT_OFFSET) : undefined;
    return {
      satellite: satelliteId(system, values.number),
      ephemeris: { issue: values.issue, orbitSecondOfWeek: values.orbitSecondOfWeek, fnav: values.fnav === 1 },
      orbitOffsetEcef: offset && [offset.x, offset.y, offset.z],
      codeSdM: fields.sdOfIndex(values.codeSd),
      clockNoiseM: fields.sdOfIndex(values.clockNoise),
      signals: repeat(values.count, () => readSignalBiases(reader)),
    };
  });
  return { kind: 'biases', system, issue: header.issue, satellites };
}

function readClocks(reader: BitReader): ClocksMessage | undefined {
  const header = readFields(reader, fields.CLOCKS);
  const { biasIssue, geometrySd, count } = header;
  const system = systemOfId(header.system);
  if (!system) return undefined;
  const satellites = repeat(count, (): SatelliteClock => {
    const values = readFields(reader, fields.SATELLITE_CLOCK);
    const { clockM, clockRateMS, ionosphereM, ionosphereRateMS } = values;
    const satellite = satelliteId(system, values.number);
    const ionosphereSdM = fields.sdOfIndex(values.ionosphereSd);
    return { satellite, clockM, clockRateMS, ionosphereM, ionosphereRateMS, ionosphereSdM };
  });
  return { kind: 'clocks', system, biasIssue, geometrySdM: fields.sdOfIndex(geometrySd), satellites };
}

function readAtmosphere(reader: BitReader): AtmosphereMessage | undefined {
  const header = readFields(reader, fields.ATMOSPHERE);
  const system = systemOfId(header.system);
  if (!system) return undefined;
  const delayM = (bits: number): number => (bits === 0 ? 0 : reader.signed(bits) * fields.PHASE_STEP_M);
  const stations = repeat(header.count, () => {
    const { index, zenithDelayM, ionosphereBits, geometryBits, count } = readFields(reader, fields.STATION_ATMOSPHERE);
    const satellites = repeat(count, () => ({
      satellite: satelliteId(system, reader.unsigned(fields.SATELLITE_NUMBER_BITS)),
      ionosphereM: delayM(ionosphereBits),
      geometryM: delayM(geometryBits),
    }));
    return { index, zenithDelayM, satellites };
  });
  return { kind: 'atmosphere', system, stations };
}

const READERS = { stations: readStations, biases: readBiases, clocks: readClocks, atmosphere: readAtmosphere };
