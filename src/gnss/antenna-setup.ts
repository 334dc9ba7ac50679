import type { AntennaCalibration } from './antenna';
import type { ReceiverDescription } from './observations';
import { findAntenna } from './phase-centre';
import type { Enu } from './vector';

export interface AntennaSetup {
  readonly calibration?: AntennaCalibration;
  /** From the marker to the antenna reference point. */
  readonly offsetM: Enu;
  readonly warning?: string;
}

/** What the user states outranks what a receiver's data says of itself. */
export function antennaSetup(
  stated: { readonly antennaType?: string; readonly antennaHeightM?: number },
  own: ReceiverDescription,
  calibrations: readonly AntennaCalibration[],
): AntennaSetup {
  const { east = 0, north = 0, up = 0 } = own.antennaOffsetM ?? {};
  const offsetM = { east, north, up: stated.antennaHeightM ?? up };
  const type = (stated.antennaType ?? own.antennaType)?.trim();
  return type ? { offsetM, ...findAntenna(calibrations, type) } : { offsetM };
}

/** Whether a calibration might serve for a type. Enough to skip most of an ANTEX file unread. */
export function couldBe(calibrationType: string, type: string): boolean {
  return type.toUpperCase().replace(/\s/g, '').startsWith(calibrationType.toUpperCase().slice(0, 4).replace(/\s/g, ''));
}
