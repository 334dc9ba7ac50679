import { toGeodetic } from '../../gnss/geodesy';
import type { GpsTime } from '../../gnss/time';
import type { Vector3 } from '../../gnss/vector';
import { nmeaPlace, nmeaSentence, nmeaTime } from '../nmea-output';

/**
 * The NMEA sentence that tells a caster where the rover is, to 0.2 m. It stays within NMEA's 82 characters, beyond
 * which some casters ignore it. The height is ellipsoidal, stated with a geoid separation of zero.
 */
export function casterGga(time: GpsTime, positionEcef: Vector3, satellites: number): string {
  const place = toGeodetic(positionEcef);
  const quality = ['1', String(satellites).padStart(2, '0'), '1.0'];
  const height = [place.heightM.toFixed(1), 'M', '0.0', 'M'];
  return nmeaSentence(['GPGGA', nmeaTime(time).time, ...nmeaPlace(place, 4), ...quality, ...height, '', '']);
}
