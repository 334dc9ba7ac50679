import { z } from 'zod';
import { InputError } from '../../formats/input-error';
import { fitCalibration, type Fit } from '../../survey/calibration-fit';
import type { Tie } from '../../survey/calibration-ties';
import { FieldGrid } from '../../survey/field-grid';
import { markOf } from '../../survey/point';
import type { Workspace } from '../workspace';
import { id, jobName } from './fields';
import { procedure } from './procedure';

const choices = z.object({
  job: jobName,
  pairs: z
    .array(z.object({ controlId: id, pointId: id, horizontal: z.boolean(), vertical: z.boolean() }))
    .min(1, 'Pair at least one control point with a measured point.')
    .max(200, 'A calibration takes at most 200 pairs.'),
  scale: z.enum(['fitted', 'ground', 'grid']),
  tilt: z.boolean(),
});
export type CalibrationChoices = z.infer<typeof choices>;

function fit({ jobs, places, points }: Workspace, { job, pairs, scale, tilt }: CalibrationChoices): Fit {
  const coordinates = jobs.coordinates(job).uncalibrated();
  const grid = new FieldGrid(coordinates);
  const paired = new Set<string>();
  const ties = pairs.map((pair): Tie => {
    const [control, { name, status }] = [places.locate(job, pair.controlId), places.locate(job, pair.pointId)];
    if (control.status !== undefined) throw new InputError(`${control.name} is a measured point, not control.`);
    if (status !== 'fixed') throw new InputError(`${name} was not measured with a fix. Measure it again.`);
    if (paired.has(pair.pointId)) throw new InputError(`${name} is in two pairs. Remove one.`);
    paired.add(pair.pointId);
    return { ...pair, name: control.name, control, measured: grid.placeOf(markOf(points.get(pair.pointId)).ecef) };
  });
  const combinedScale =
    ties.reduce((sum, { measured }) => sum + grid.factorsAt(measured).combinedScale, 0) / ties.length;
  return fitCalibration(ties, { scale, tilt, combinedScale, tolerances: coordinates.settings.tolerances });
}

export const calibrationProcedures = {
  /** What these pairs would give. Nothing changes. */
  fitCalibration: procedure(choices, fit),

  /** Every measured point of the job then has site coordinates, until the calibration is removed. */
  applyCalibration: procedure(choices, (workspace, chosen) => {
    workspace.jobs.change(chosen.job, { calibration: fit(workspace, chosen).calibration }, Date.now());
    workspace.announce();
  }),
};
