import { RAD_PER_DEG, toGeodetic } from '../../gnss/geodesy';
import { type GpsTime, toUnixMs } from '../../gnss/time';
import type { Vector3 } from '../../gnss/vector';
import { textBytes } from './text';

const UNITS_PER_MINUTE = 10_000;

/** Rounded as a whole, so that 59.99999′ carries into the degrees. */
function angle(radians: number, degreeDigits: number, hemispheres: string): string {
  const units = Math.round((Math.abs(radians) / RAD_PER_DEG) * 60 * UNITS_PER_MINUTE);
  const degrees = String(Math.floor(units / (60 * UNITS_PER_MINUTE))).padStart(degreeDigits, '0');
  const minutes = ((units % (60 * UNITS_PER_MINUTE)) / UNITS_PER_MINUTE).toFixed(4).padStart(7, '0');
  return `${degrees}${minutes},${hemispheres[radians < 0 ? 1 : 0]}`;
}

/**
 * The NMEA sentence that tells a caster where the rover is, to 0.2 m. It stays within NMEA's 82 characters, beyond
 * which some casters ignore it. The height is ellipsoidal, stated with a geoid separation of zero.
 */
export function casterGga(time: GpsTime, positionEcef: Vector3, satellites: number): string {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(positionEcef);
  const utc = new Date(Math.round(toUnixMs(time) / 10) * 10).toISOString().slice(11, 22).replaceAll(':', '');
  const place = `${angle(latitudeRad, 2, 'NS')},${angle(longitudeRad, 3, 'EW')}`;
  const body = `GPGGA,${utc},${place},1,${String(satellites).padStart(2, '0')},1.0,${heightM.toFixed(1)},M,0.0,M,,`;
  const checksum = textBytes(body).reduce((sum, byte) => sum ^ byte, 0);
  return `$${body}*${checksum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}
