// What a job has to tell its user about how its coordinates are made.
import { toGeodetic } from '../../gnss/geodesy';
import type { Vector3 } from '../../gnss/vector';
import { SYSTEM_DATUM, type CorrectionsFrame, type JobSettings } from '../job';
import { NEAR_KM } from './bounds';
import { GNSS_ELLIPSOID, latLonOn } from './ellipsoid';
import { datumName, isGnssDatum, isOwnDatum, type PathStep } from './frame-path';
import { frameNamed } from './frames';
import { egm96 } from './heights';
import type { JobCoordinates } from './job-coordinates';

export interface Statement {
  /** The frame of the corrections, with its epoch. */
  readonly frame: string;
  /** Each step from that frame to the system's datum, with its accuracy. */
  readonly transformation: readonly string[];
  readonly heights: string;
  /** Why measured points get no grid coordinates. */
  readonly refusal?: string;
  readonly warnings: readonly string[];
}

/** A transformation worse than this spoils a centimetre survey. */
const ROUGH_M = 0.2;
/** National height systems stay within this of EGM96. */
const GEOIDS_AGREE_M = 5;

const HEIGHT_NOTES: Record<JobSettings['heights']['kind'], string> = {
  ellipsoidal: 'Heights are above the ellipsoid, not above sea level.',
  egm96:
    'EGM96 is a world-wide geoid, good to about 0.5 to 1 m, and national heights may differ by more. For centimetres, use the national geoid or a site calibration.',
  geoid: 'Heights are as accurate as the geoid, provided that it was published for this frame.',
};

function frameLabel({ frame, system }: JobSettings): string {
  const ownDatum = system ? datumName(system) : 'as the corrections';
  return `${frame.name === SYSTEM_DATUM ? ownDatum : frame.name}${frame.epoch ? ` at epoch ${frame.epoch.toFixed(2)}` : ''}`;
}

function stepWords({ text, accuracyM, byGrid }: PathStep): string {
  if (byGrid) return `${text}, as accurate as its publisher states.`;
  return `${text}, ${accuracyM === undefined ? 'of unknown accuracy' : `accurate to about ${Number(accuracyM.toPrecision(2))} m`}.`;
}

function warningsOf({ settings, mapGrid }: JobCoordinates, steps: readonly PathStep[]): string[] {
  if (!mapGrid.ok) return [];
  const { system, projection } = mapGrid;
  const worstM = Math.max(0, ...steps.map(({ accuracyM, byGrid }) => (byGrid ? 0 : (accuracyM ?? Infinity))));
  const warnings = [];
  if (worstM > ROUGH_M && !settings.calibration) {
    const by = worstM === Infinity ? 'an unknown amount' : `about ${worstM} m`;
    warnings.push(
      `The transformation may put every point out by ${by}. For centimetres, use an NTv2 grid, corrections in the system's own datum, or a site calibration.`,
    );
  }
  if (isOwnDatum(settings.frame.name, system) && !isGnssDatum(system, projection.ellipsoid)) {
    warnings.push(
      `Corrections are hardly ever in ${datumName(system)}, which is not centred on the Earth. If they are not, points are out by up to hundreds of metres. Ask the provider for their frame.`,
    );
  }
  if (!projection.conformal) {
    warnings.push(
      "This projection's scale depends on direction. The scale factor shown is a mean, so ground distances are approximate.",
    );
  }
  return warnings;
}

export function statementOf(coordinates: JobCoordinates): Statement {
  const { settings, path } = coordinates;
  const steps = path.ok ? [...path.frames.steps, ...path.datum.steps] : [];
  const unshifted = path.ok ? ["The corrections are in the system's own datum, so no shift is applied."] : [];
  return {
    frame: frameLabel(settings),
    transformation: steps.length > 0 ? steps.map(stepWords) : unshifted,
    heights: HEIGHT_NOTES[settings.heights.kind],
    refusal: path.ok ? undefined : path.why,
    warnings: warningsOf(coordinates, steps),
  };
}

/** What only shows once there is a position. */
export function placeWarnings(coordinates: JobCoordinates, name: string, ecef: Vector3): string[] {
  const { settings, unit } = coordinates;
  const grid = coordinates.uncalibrated().toGrid(ecef);
  if (!grid.ok) return [`Point ${name} has no coordinates. ${grid.why}`];
  const warnings = [];
  const outsideKm = coordinates.uncalibrated().kmOutsideArea(grid.northing * unit.metres, grid.easting * unit.metres);
  if (outsideKm > NEAR_KM)
    warnings.push(`Point ${name} is about ${Math.round(outsideKm)} km outside the area of ${settings.system?.name}.`);
  const fromEgm96M = toGeodetic(ecef).heightM - grid.height * unit.metres - egm96(latLonOn(GNSS_ELLIPSOID, ecef));
  if (settings.heights.kind === 'geoid' && Math.abs(fromEgm96M) > GEOIDS_AGREE_M) {
    warnings.push(
      `${settings.heights.file.name} differs from EGM96 by ${Math.abs(fromEgm96M).toFixed(1)} m at ${name}. Check that it is a geoid, in metres above the ellipsoid.`,
    );
  }
  return warnings;
}

/** For corrections whose frame is known from their own bytes, as that of CLAS is. */
export function frameConflict(
  settings: JobSettings,
  known: CorrectionsFrame & { readonly service: string },
): string | undefined {
  const { frame, system } = settings;
  if (!system) return undefined;
  const said = frameNamed(frame.name === SYSTEM_DATUM ? system.datum : frame.name);
  const goesWithPlate = frameNamed(system.datum)?.region !== undefined;
  const positions = `${known.service} positions are in ${known.name}${known.epoch ? ` at epoch ${known.epoch.toFixed(2)}` : ''}`;
  if (frameNamed(system.datum)?.name === 'JGD2011') {
    return `${positions}, while ${datumName(system)} is fixed to an earlier epoch. They differ by decimetres to metres, and Trigpoint does not apply Japan's semi-dynamic correction. Calibrate to local control.`;
  }
  if (!said || said.region) {
    return `${positions}, but the job takes its corrections to be in ${frameLabel(settings)}. Change the job's frame, or calibrate to local control.`;
  }
  const isOtherEpoch = goesWithPlate && Math.abs((frame.epoch ?? 0) - (known.epoch ?? frame.epoch ?? 0)) > 0.25;
  return isOtherEpoch ? `${positions}, but the job says ${frameLabel(settings)}. Change the job's epoch.` : undefined;
}
