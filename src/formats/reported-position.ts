import { RAD_PER_DEG, toEcef } from '../gnss/geodesy';
import { norm, type Vector3 } from '../gnss/vector';
import { viewOf } from './bytes';
import { nmeaChecksum } from './nmea-output';
import { byteText } from './ntrip/text';
import { type SbfBlock, SbfFramer } from './sbf/frame';
import { type UbxFrame, UbxFramer } from './ubx/frame';

const GGA =
  /\$(G[A-Z]GGA,[^,]*,(\d\d)([\d.]+),([NS]),(\d{3})([\d.]+),([EW]),[1-9],[^,]*,[^,]*,([^,]*),M?,([^,]*),[^*$]*)\*(\w\w)/g;
const LONGEST_SENTENCE = 160;
/** A u-blox without a fix states a place all the same, and says that it is thousands of kilometres out. */
const WORST_ACCURACY_M = 1000;
const EARTH_RADIUS_M = { least: 6_340_000, most: 6_400_000 } as const;

const [NAV_POSECEF, NAV_POSLLH, NAV_SOL, NAV_PVT] = [0x0101, 0x0102, 0x0106, 0x0107];
const [PVT_CARTESIAN, PVT_GEODETIC] = [4006, 4007];

const fromDegrees = (latitude: number, longitude: number, heightM: number): Vector3 =>
  toEcef({ latitudeRad: latitude * RAD_PER_DEG, longitudeRad: longitude * RAD_PER_DEG, heightM });

function fromGga(match: RegExpExecArray): Vector3 | undefined {
  const [, body, latitude, latitudeMin, north, longitude, longitudeMin, east, altitude, separation, checksum] = match;
  if (nmeaChecksum(body) !== checksum.toUpperCase()) return undefined;
  return fromDegrees(
    (Number(latitude) + Number(latitudeMin) / 60) * (north === 'N' ? 1 : -1),
    (Number(longitude) + Number(longitudeMin) / 60) * (east === 'E' ? 1 : -1),
    Number(altitude) + Number(separation),
  );
}

/** Where each message's position starts. Its accuracy follows, after the height above sea level where there is one. */
const UBX_LAYOUTS = new Map([
  [NAV_POSECEF, { at: 4, isCartesian: true }],
  [NAV_SOL, { at: 12, isCartesian: true }],
  [NAV_POSLLH, { at: 4, isCartesian: false }],
  [NAV_PVT, { at: 24, isCartesian: false }],
]);

function fromUbx({ type, payload }: UbxFrame): Vector3 | undefined {
  const layout = UBX_LAYOUTS.get(type);
  if (!layout) return undefined;
  const { at, isCartesian } = layout;
  const accuracyAt = at + (isCartesian ? 12 : 16);
  if (payload.length < accuracyAt + 4) return undefined;
  const view = viewOf(payload);
  const [first, second, third] = [0, 4, 8].map((offset) => view.getInt32(at + offset, true));
  if (view.getUint32(accuracyAt, true) / (isCartesian ? 100 : 1000) > WORST_ACCURACY_M) return undefined;
  return isCartesian ? [first / 100, second / 100, third / 100] : fromDegrees(second / 1e7, first / 1e7, third / 1000);
}

function fromSbf({ type, body }: SbfBlock): Vector3 | undefined {
  const [errorAt, positionAt] = [7, 8];
  if ((type !== PVT_CARTESIAN && type !== PVT_GEODETIC) || body.length < 32 || body[errorAt] !== 0) return undefined;
  const [first, second, third] = [0, 8, 16].map((offset) => viewOf(body).getFloat64(positionAt + offset, true));
  return type === PVT_CARTESIAN
    ? [first, second, third]
    : toEcef({ latitudeRad: first, longitudeRad: second, heightM: third });
}

/** The positions that a receiver works out for itself. They serve to choose and call a caster, never to solve. */
export class ReportedPositions {
  private readonly ubx = new UbxFramer();
  private readonly sbf = new SbfFramer();
  private tail = '';

  /** One of those that these bytes complete, and the latest of its protocol. */
  latestIn(bytes: Uint8Array): Vector3 | undefined {
    const text = this.tail + byteText(bytes);
    const sentences = [...text.matchAll(GGA)].filter(({ index, 0: whole }) => index + whole.length > this.tail.length);
    this.tail = text.slice(-LONGEST_SENTENCE);
    return [
      ...sentences.map(fromGga),
      ...this.ubx.push(bytes).map(fromUbx),
      ...this.sbf.push(bytes).map(fromSbf),
    ].findLast((ecef) => ecef && norm(ecef) > EARTH_RADIUS_M.least && norm(ecef) < EARTH_RADIUS_M.most);
  }
}
