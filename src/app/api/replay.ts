import { z } from 'zod';
import { id } from './fields';
import { procedure } from './procedure';

const SPEED = 'The speed has to be a number from 0.1 to 10000.';
const speed = z.union([z.literal('max'), z.number(SPEED).min(0.1, SPEED).max(10_000, SPEED)], SPEED);

export const replayProcedures = {
  /** The live events then show the stored session. `disconnect` ends that. */
  startReplay: procedure(z.object({ id, speed }), (workspace, { id, speed }) => workspace.startReplay(id, speed)),

  setReplaySpeed: procedure(z.object({ speed }), ({ replay }, { speed }) => replay?.setSpeed(speed)),

  /** Gives a held ZIP archive to download, with the names of its files and what was wrong with the data. */
  saveRinex: procedure(z.object({ id }), async ({ desk, sessions, files }, { id }) => {
    const { startedUnixMs, simulated } = sessions.summary(id);
    const started = new Date(startedUnixMs).toISOString().slice(0, 16).replace(':', '');
    const archive = files.reserve(`rinex-${started}Z${simulated ? '-SIMULATED' : ''}.zip`);
    const result = await desk.run('saveRinex', { sessionId: id, path: archive.path }, { file: archive });
    return { id: archive.id, fileName: archive.name, ...result };
  }),
};
