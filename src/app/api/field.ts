import { z } from 'zod';
import { isPrecise } from '../../survey/occupation';
import type { Reference, Target } from '../../survey/purpose';
import { beginShot, suggestedLabel } from '../field/shots';
import { epochs, id, jobName, pointDetails } from './fields';
import { procedure } from './procedure';

const LENGTH = 'A station or offset has to be within 1000 km.';
const lengthM = z.number(LENGTH).min(-1e6, LENGTH).max(1e6, LENGTH);
const choice = z.boolean().optional();

const target = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('point'), id }),
  z.object({ kind: z.literal('line'), fromId: id, toId: id, offsetM: lengthM, stationM: lengthM.optional() }),
]);
export type TargetChoice = z.infer<typeof target>;

export const fieldProcedures = {
  /** What the next point starts from: the name after the last point's and its code, or a name after the target's. */
  suggestLabel: procedure(z.object({ job: jobName, aimed: choice }), ({ points, errand }, { job, aimed }) =>
    suggestedLabel(points, job, aimed && errand?.job === job ? errand : undefined),
  ),

  /** Begins to average, and the live events tell the rest. A name in use begins nothing, unless told what to do. */
  measure: procedure(
    z.object({
      ...pointDetails,
      epochs: epochs.optional(),
      replace: choice,
      reoccupy: choice,
      aimed: choice,
      anyway: choice,
    }),
    (workspace, shot) => {
      const start = beginShot(workspace, shot);
      workspace.announce();
      return start;
    },
  ),

  cancelMeasurement: procedure(z.void(), (workspace) => {
    if (workspace.field?.measuring?.isOver === false) workspace.field.measuring = undefined;
    workspace.announce();
  }),

  /** Tries again to store a point that was measured but could not be stored. */
  saveMeasurement: procedure(z.void(), (workspace) => {
    workspace.field?.measuring?.save();
    workspace.announce();
  }),

  /** Chooses what to check on or stake out in the current job, or nothing. The live events then guide to it. */
  aim: procedure(z.object({ kind: z.enum(['check', 'stake']), target }).optional(), (workspace, chosen) => {
    const { places, currentJob: job } = workspace;
    const reference = (id: string): Reference => ({ id, name: places.locate(job, id).name });
    const targetOf = (choice: TargetChoice): Target => {
      if (choice.kind === 'point') return { kind: 'point', point: reference(choice.id) };
      const { offsetM, stationM } = choice;
      return { kind: 'line', from: reference(choice.fromId), to: reference(choice.toId), offsetM, stationM };
    };
    // A choice that is refused must not leave the surveyor guided to the one before.
    workspace.errand = undefined;
    workspace.announce();
    workspace.errand = chosen && { job, kind: chosen.kind, target: targetOf(chosen.target) };
  }),

  /** How each of these points came out, against its target if it has one. */
  describeShots: procedure(
    z.object({ job: jobName, ids: z.array(id).max(100) }),
    ({ jobs, points, places }, { job, ids }) =>
      ids.map((id) => {
        const point = points.get(id);
        const { name, purpose, measurement } = point;
        const { status, position } = measurement;
        return {
          id,
          name,
          purpose,
          status,
          sdM: position.sdM,
          isPrecise: isPrecise(position, jobs.settings(job).tolerances),
          verdict: places.verdict(job, point),
        };
      }),
  ),

  combineReoccupation: procedure(z.object({ id, combined: z.boolean() }), ({ points }, { id, combined }) =>
    points.combine(id, combined),
  ),
};
