import type { AntennaCalibration } from '../gnss/antenna';
import { receiverOffsetM } from '../gnss/phase-centre';
import type { Antenna } from './point';

/** Offsets from an antenna's label, as a calibration with no variations. Other bands take the nearer of the two. */
export function typedCalibration(firstBandUpM: number, secondBandUpM: number): AntennaCalibration {
  return {
    type: 'Typed offsets',
    firstZenithDeg: 0,
    zenithStepDeg: 90,
    bands: [
      { system: 'G', band: '1', offsetM: [0, 0, firstBandUpM], variationM: [0, 0] },
      { system: 'G', band: '2', offsetM: [0, 0, secondBandUpM], variationM: [0, 0] },
    ],
  };
}

export const antennaOf = (calibration: AntennaCalibration | undefined): Antenna | undefined =>
  calibration && { name: calibration.type, offsetM: receiverOffsetM(calibration, 'G', '1') };
