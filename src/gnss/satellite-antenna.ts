// From a satellite's centre of mass, which precise orbits give, to its antenna: ANTEX 1.4, in nominal attitude. Metres.
import type { AntennaCalibration } from './antenna';
import { nominalAttitude } from './attitude';
import { type Band, frequencyHz, type SatelliteId, type System, systemOf } from './signals';
import type { GpsTime } from './time';
import { add, scale, type Vector3 } from './vector';

/** The pairs to which the IGS refers its orbits and clocks, then those of older calibrations. */
const BAND_PAIRS: Partial<Record<System, readonly (readonly [Band, Band])[]>> = {
  G: [['1', '2']],
  R: [['1', '2']],
  E: [['1', '5']],
  C: [
    ['2', '6'],
    ['2', '7'],
  ],
  J: [
    ['1', '2'],
    ['1', '5'],
  ],
};

function ionosphereFreeOffsetM({ bands }: AntennaCalibration, system: System): Vector3 | undefined {
  for (const pair of BAND_PAIRS[system] ?? []) {
    const [first, second] = pair.map((band) => bands.find((entry) => entry.system === system && entry.band === band));
    const [firstHz, secondHz] = pair.map((band) => frequencyHz(system, band, 0));
    if (!first || !second || firstHz === undefined || secondHz === undefined) continue;
    const weight = firstHz ** 2 / (firstHz ** 2 - secondHz ** 2);
    return add(scale(first.offsetM, weight), scale(second.offsetM, 1 - weight));
  }
  return undefined;
}

/** A number passes from one spacecraft to the next. Where entries overlap, the one that began last holds. */
function validAt(
  calibrations: readonly AntennaCalibration[],
  satellite: SatelliteId,
  time: GpsTime,
): AntennaCalibration | undefined {
  let valid: AntennaCalibration | undefined;
  for (const entry of calibrations) {
    if (entry.satellite !== satellite) continue;
    const from = entry.validFrom ?? -Infinity;
    if (from <= time && time <= (entry.validUntil ?? Infinity) && from >= (valid?.validFrom ?? -Infinity))
      valid = entry;
  }
  return valid;
}

/** What to add to the centre of mass. Undefined when no entry is valid at that time, or it lacks one of the bands. */
export function satelliteAntennaOffsetEcef(
  calibrations: readonly AntennaCalibration[],
  satellite: SatelliteId,
  time: GpsTime,
  satelliteEcef: Vector3,
  sunEcef: Vector3,
): Vector3 | undefined {
  const calibration = validAt(calibrations, satellite, time);
  const offsetM = calibration && ionosphereFreeOffsetM(calibration, systemOf(satellite));
  if (!offsetM) return undefined;
  const { x, y, z } = nominalAttitude(satelliteEcef, sunEcef);
  return add(add(scale(x, offsetM[0]), scale(y, offsetM[1])), scale(z, offsetM[2]));
}
