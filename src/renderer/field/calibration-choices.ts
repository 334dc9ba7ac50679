import type { CalibrationChoices } from '../../app/api/calibration';
import type { NamedPlace } from '../../app/field/job-places';
import type { SiteCalibration } from '../../survey/coordinates/site-transform';

export type Choices = Omit<CalibrationChoices, 'job'>;

export const pairOf = (controlId: string, pointId: string): Choices['pairs'][number] => ({
  controlId,
  pointId,
  horizontal: true,
  vertical: true,
});

/** Each control point with the fixed point of its name, or else with its latest check shot. */
export function obviousPairs(
  control: readonly NamedPlace[],
  fixedNewestFirst: readonly NamedPlace[],
): Choices['pairs'] {
  const oldestFirst = fixedNewestFirst.toReversed();
  const byName = new Map(oldestFirst.map((point) => [point.name.toLowerCase(), point]));
  const byTarget = new Map(oldestFirst.map((point) => [point.targetId, point]));
  return control.flatMap(({ id, name }) => {
    const point = byName.get(name.toLowerCase()) ?? byTarget.get(id);
    return point ? [pairOf(id, point.id)] : [];
  });
}

/** What a calibration was fitted from. */
export const choicesOf = ({ pairs, heldScale, slopeEast, slopeNorth }: SiteCalibration): Choices => ({
  pairs: pairs.map(({ controlId, pointId, residualNorthM, residualHeightM }) => ({
    controlId,
    pointId,
    horizontal: residualNorthM !== undefined,
    vertical: residualHeightM !== undefined,
  })),
  scale: heldScale ?? 'fitted',
  tilt: slopeEast !== 0 || slopeNorth !== 0,
});
