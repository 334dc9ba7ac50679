import { fromEnu, localFrame, toGeodetic } from '../../gnss/geodesy';
import type { ReceiverDescription } from '../../gnss/observations';
import { add, norm, type Vector3 } from '../../gnss/vector';
import { BitReader, BitWriter, readField, readFields, signed, spare, unsigned, writeField, writeFields } from '../bits';

const STATION_TYPES = {
  position: 1005,
  positionAndHeight: 1006,
  antenna: 1007,
  antennaAndSerial: 1008,
  equipment: 1033,
} as const;

const TYPES: ReadonlySet<number> = new Set(Object.values(STATION_TYPES));
export const isStationType = (type: number): boolean => TYPES.has(type);

const START = { type: unsigned(12), stationId: unsigned(12) };
const COORDINATE = signed(38, 0.0001);
const POSITION = {
  realisationYear: spare(6),
  gps: unsigned(1),
  glonass: unsigned(1),
  galileo: unsigned(1),
  virtual: unsigned(1),
  xM: COORDINATE,
  oscillatorAndReserved: spare(2),
  yM: COORDINATE,
  quarterCycle: spare(2),
  zM: COORDINATE,
};
const HEIGHT = unsigned(16, 0.0001);
const LONGEST_TEXT = 31;
const EARTH_RADIUS_M = { least: 6.3e6, most: 6.4e6 } as const;

/** What a station's messages say of it. */
export interface RtcmStation {
  readonly stationId: number;
  /** Of the antenna reference point, with the antenna's height already in it. */
  readonly antennaEcef?: Vector3;
  /** From the marker up to the antenna reference point. */
  readonly antennaHeightM?: number;
  /** A computed station, such as a VRS. */
  readonly virtual?: boolean;
  readonly antennaType?: string;
}

function readText(reader: BitReader): string {
  const bytes = Array.from({ length: reader.unsigned(8) }, () => reader.unsigned(8));
  return String.fromCharCode(...bytes.map((byte) => (byte < 0x20 || byte > 0x7e ? 0x20 : byte))).trim();
}

function writeText(writer: BitWriter, text = ''): BitWriter {
  const ascii = text.replace(/[^ -~]/g, '?').slice(0, LONGEST_TEXT);
  writer.unsigned(8, ascii.length);
  for (const letter of ascii) writer.unsigned(8, letter.charCodeAt(0));
  return writer;
}

/** The part that one message gives. A position that is not on the Earth, as before a survey-in ends, is left out. */
export function readStation(payload: Uint8Array): RtcmStation {
  const reader = new BitReader(payload);
  const { type, stationId } = readFields(reader, START);
  if (type > STATION_TYPES.positionAndHeight) return { stationId, antennaType: readText(reader) };
  const { xM, yM, zM, virtual } = readFields(reader, POSITION);
  const antennaEcef: Vector3 = [xM, yM, zM];
  if (norm(antennaEcef) < EARTH_RADIUS_M.least || norm(antennaEcef) > EARTH_RADIUS_M.most) return { stationId };
  const position = { stationId, antennaEcef, virtual: virtual === 1 };
  return type === STATION_TYPES.position ? position : { ...position, antennaHeightM: readField(reader, HEIGHT) };
}

/** The marker lies below the stated position, so that marker and offset add up to it again. */
export function describeStation({ antennaEcef, antennaHeightM, antennaType }: RtcmStation): ReceiverDescription {
  const up = antennaHeightM ?? 0;
  const down = { east: 0, north: 0, up: -up };
  return {
    // A "null antenna" says that the observations have already been reduced to the reference point.
    antennaType: antennaType && !antennaType.includes('NULLANTENNA') ? antennaType : undefined,
    antennaOffsetM: antennaHeightM === undefined ? undefined : { east: 0, north: 0, up },
    markerEcef: antennaEcef && add(antennaEcef, fromEnu(localFrame(toGeodetic(antennaEcef)), down)),
  };
}

/** The payload of a 1006 when there is a height, and else of a 1005. */
export function encodePosition(station: RtcmStation & { readonly antennaEcef: Vector3 }): Uint8Array {
  const { stationId, antennaEcef, antennaHeightM, virtual } = station;
  const type = antennaHeightM === undefined ? STATION_TYPES.position : STATION_TYPES.positionAndHeight;
  const [xM, yM, zM] = antennaEcef;
  const writer = writeFields(new BitWriter(), START, { type, stationId });
  writeFields(writer, POSITION, { gps: 1, glonass: 0, galileo: 1, virtual: Number(virtual ?? false), xM, yM, zM });
  if (antennaHeightM !== undefined) writeField(writer, HEIGHT, antennaHeightM);
  return writer.toBytes();
}

/** The payload of a 1033 when there is a receiver type, and else of a 1008. Serial numbers are left empty. */
export function encodeEquipment({ stationId, antennaType }: RtcmStation, receiverType?: string): Uint8Array {
  const type = receiverType === undefined ? STATION_TYPES.antennaAndSerial : STATION_TYPES.equipment;
  const writer = writeFields(new BitWriter(), START, { type, stationId });
  writeText(writeText(writer, antennaType).skip(8));
  if (receiverType !== undefined) for (const text of [receiverType, '', '']) writeText(writer, text);
  return writer.toBytes();
}
