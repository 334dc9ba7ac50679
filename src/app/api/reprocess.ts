import { z } from 'zod';
import { InputError } from '../../formats/input-error';
import { isOnEarth, ON_EARTH } from '../base-position';
import { acceptMoves } from '../reprocess';
import { Reprocessing } from '../reprocessing';
import type { Workspace } from '../workspace';
import { id } from './fields';
import { procedure } from './procedure';

const settings = z.object({
  mode: z.enum(['ppp-rtk', 'ppp']).exactOptional(),
  motion: z.enum(['kinematic', 'static']).exactOptional(),
  bands: z.enum(['all', 'L1']).exactOptional(),
  baseEcef: z.tuple([z.number(), z.number(), z.number()]).refine(isOnEarth, ON_EARTH).exactOptional(),
  systems: z
    .array(z.enum(['G', 'R', 'E', 'C', 'J']))
    .min(1, 'Choose at least one satellite system.')
    .exactOptional(),
});

function reprocessing(workspace: Workspace, id: string): Reprocessing {
  if (workspace.reprocessing?.id === id) return workspace.reprocessing;
  throw new InputError('Another reprocessing has taken the place of this one. Start it again.');
}

export const reprocessProcedures = {
  /** Begins to solve a session again, in place of any earlier attempt. The files are uploaded ones. */
  startReprocessing: procedure(
    z.object({ sessionId: id, settings, corrections: id.optional(), navigation: z.array(id), antex: id.optional() }),
    async (workspace, { sessionId, settings, corrections, navigation, antex }) => {
      const { database, field, files } = workspace;
      if (field?.isRunning && field.id === sessionId) {
        throw new InputError('This session is still running. Stop it, then reprocess it.');
      }
      await workspace.reprocessing?.cancel();
      workspace.reprocessing = new Reprocessing(database.name, {
        sessionId,
        settings,
        corrections: corrections === undefined ? undefined : files.get(corrections),
        navigation: navigation.map((each) => files.get(each)),
        antex: antex === undefined ? undefined : files.get(antex),
      });
      return workspace.reprocessing.id;
    },
  ),

  reprocessingState: procedure(z.object({ id }), (workspace, { id }) => reprocessing(workspace, id).state),

  cancelReprocessing: procedure(z.object({ id }), (workspace, { id }) => reprocessing(workspace, id).cancel()),

  /** Gives these points their new positions, as a change that can be undone. */
  acceptReprocessing: procedure(z.object({ id, pointIds: z.array(id) }), (workspace, { id, pointIds }) => {
    const { state } = reprocessing(workspace, id);
    if (state.state !== 'done') throw new InputError('That reprocessing has no result to accept.');
    const chosen = new Set(pointIds);
    const moves = state.result.moves.filter((move) => chosen.has(move.id));
    return acceptMoves(workspace.database, moves, Date.now());
  }),
};
