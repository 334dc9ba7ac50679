// A receiver antenna's phase centre, with the signs of ANTEX 1.4 (Rothacher and Schmid, 2010). Metres and radians.
import type { AntennaCalibration, BandCalibration } from './antenna';
import { type LookAngles, RAD_PER_DEG } from './geodesy';
import { type Band, frequencyHz, L1_HZ, type System } from './signals';
import { type Enu, ZERO } from './vector';

const NO_RADOME = 'NONE';

export interface AntennaMatch {
  readonly calibration?: AntennaCalibration;
  /** A sentence for the user, unless the match is exact. */
  readonly warning?: string;
}

/** A radome is a last word of four characters. Without one, the antenna has none. */
function splitType(type: string): { model: string; radome: string } {
  const words = type.trim().toUpperCase().split(/\s+/);
  const hasRadome = words.length > 1 && words[words.length - 1].length === 4;
  return { radome: (hasRadome ? words.pop() : undefined) ?? NO_RADOME, model: words.join(' ') };
}

/** The calibration of a type, or of the same model without a radome, or of the same model under any radome. */
export function findAntenna(calibrations: readonly AntennaCalibration[], type: string): AntennaMatch {
  const { model, radome } = splitType(type);
  if (model === '') return { warning: 'No antenna type is given, so heights may be off by 10 cm or more.' };

  const known = calibrations
    .filter((calibration) => calibration.satellite === undefined && calibration.bands.length > 0)
    .map((calibration) => ({ calibration, ...splitType(calibration.type) }));
  const sameModel = known.filter((entry) => entry.model === model);
  const exact =
    sameModel.find((entry) => entry.radome === radome) ?? known.find((entry) => entry.model + entry.radome === model);
  if (exact) return { calibration: exact.calibration };

  const substitute = sameModel.find((entry) => entry.radome === NO_RADOME) ?? sameModel.at(0);
  if (!substitute) {
    return { warning: `Antenna ${model} is not among the calibrations, so heights may be off by 10 cm or more.` };
  }
  return {
    calibration: substitute.calibration,
    warning: `Antenna ${model} has no calibration with radome ${radome}, so the one with ${substitute.radome} is used.`,
  };
}

const centreHz = (system: System, band: Band): number => frequencyHz(system, band, 0) ?? L1_HZ;

/** The band's own calibration, or else that of the nearest frequency. */
function nearestBand(calibration: AntennaCalibration, system: System, band: Band): BandCalibration | undefined {
  let nearest = calibration.bands.find((entry) => entry.band === band && entry.system === system);
  if (nearest) return nearest;
  const wantedHz = centreHz(system, band);
  let nearestGapHz = Infinity;
  for (const entry of calibration.bands) {
    const gapHz = Math.abs(centreHz(entry.system, entry.band) - wantedHz);
    if (gapHz < nearestGapHz) {
      nearest = entry;
      nearestGapHz = gapHz;
    }
  }
  return nearest;
}

/** Linear between the values, and level beyond their ends. */
function interpolate(values: readonly number[], position: number): number {
  if (values.length < 2) return values[0] ?? 0;
  const within = Math.min(Math.max(position, 0), values.length - 1);
  const index = Math.min(Math.floor(within), values.length - 2);
  return values[index] + (values[index + 1] - values[index]) * (within - index);
}

function variationM(calibration: AntennaCalibration, band: BandCalibration, look: LookAngles): number {
  const column = (90 - look.elevationRad / RAD_PER_DEG - calibration.firstZenithDeg) / calibration.zenithStepDeg;
  const rows = band.variationByAzimuthM;
  if (!rows || rows.length < 2) return interpolate(band.variationM, column);
  const turns = look.azimuthRad / (2 * Math.PI);
  const position = (turns - Math.floor(turns)) * (rows.length - 1);
  const row = Math.min(Math.floor(position) || 0, rows.length - 2);
  const beforeM = interpolate(rows[row], column);
  return beforeM + (interpolate(rows[row + 1], column) - beforeM) * (position - row);
}

/** From the antenna reference point to the band's mean phase centre. */
export function receiverOffsetM(calibration: AntennaCalibration, system: System, band: Band): Enu {
  const [north, east, up] = nearestBand(calibration, system, band)?.offsetM ?? ZERO;
  return { east, north, up };
}

/** What to add to the range to the antenna reference point of a level antenna that faces north. */
export function receiverAntennaRangeM(
  calibration: AntennaCalibration,
  system: System,
  band: Band,
  look: LookAngles,
): number {
  const entry = nearestBand(calibration, system, band);
  if (!entry) return 0;
  const { 0: northM, 1: eastM, 2: upM } = entry.offsetM;
  const levelM = northM * Math.cos(look.azimuthRad) + eastM * Math.sin(look.azimuthRad);
  const towardSatelliteM = levelM * Math.cos(look.elevationRad) + upM * Math.sin(look.elevationRad);
  return variationM(calibration, entry, look) - towardSatelliteM;
}
