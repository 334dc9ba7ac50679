import { RAD_PER_DEG, toEcef } from '../../gnss/geodesy';
import type { Vector3 } from '../../gnss/vector';
import { nmeaChecksum } from '../nmea-output';
import { byteText } from './text';

/** NMEA allows 82, and receivers that print more decimals exceed it. */
const LONGEST_SENTENCE = 200;
const HEIGHTS_M = { least: -1000, most: 20_000 };

function angleRad(text: string, hemisphere: string, letters: string, mostDeg: number): number {
  const [, degrees, minutes] = /^(\d{0,3})([0-5]\d(?:\.\d*)?)$/.exec(text) ?? [];
  const valueDeg = Number(degrees) + Number(minutes) / 60;
  const sign = hemisphere === letters[0] ? 1 : hemisphere === letters[1] ? -1 : NaN;
  return valueDeg <= mostDeg ? sign * valueDeg * RAD_PER_DEG : NaN;
}

/** Undefined for another sentence, a wrong checksum, or a receiver that has no position yet. */
export function ggaPosition(line: string): Vector3 | undefined {
  const [, body, checksum] = /\$([A-Z]{2}GGA,[^$*]*)\*([\da-fA-F]{2})/.exec(line) ?? [];
  if (body === undefined || nmeaChecksum(body) !== checksum.toUpperCase()) return undefined;
  const [, , latitude = '', north, longitude = '', east, quality, , , altitude, , separation] = body.split(',');
  const place = {
    latitudeRad: angleRad(latitude, north, 'NS', 90),
    longitudeRad: angleRad(longitude, east, 'EW', 180),
    heightM: Number(altitude ?? 0) + Number(separation ?? 0),
  };
  const located = Math.hypot(place.latitudeRad, place.longitudeRad) > 0 && quality !== '0';
  return located && place.heightM > HEIGHTS_M.least && place.heightM < HEIGHTS_M.most ? toEcef(place) : undefined;
}

/** Finds a rover's positions among whatever it sends to a caster. */
export class GgaReader {
  private rest = '';

  /** The newest position that these bytes complete. A sentence counts as whole at its checksum, line end or not. */
  push(bytes: Uint8Array): Vector3 | undefined {
    const sentences = (this.rest + byteText(bytes)).split(/(?=\$)/);
    const last = sentences[sentences.length - 1];
    this.rest = last.length <= LONGEST_SENTENCE && !/\*../s.test(last) ? last : '';
    return sentences.map(ggaPosition).findLast((position) => position !== undefined);
  }
}
