import { z } from 'zod';
import { antennaOf } from '../../survey/antenna';
import { poleHeightM } from './fields';
import { procedure } from './procedure';

export const preferenceProcedures = {
  getPreferences: procedure(z.void(), ({ preferences }) => {
    const { calibration, ...others } = preferences.values;
    return { ...others, antenna: antennaOf(calibration) };
  }),

  setPreferences: procedure(
    z.object({
      theme: z.enum(['light', 'dark']).exactOptional(),
      poleHeightM: poleHeightM.exactOptional(),
    }),
    (workspace, changes) => {
      workspace.preferences.change(changes);
      workspace.announce();
    },
  ),
};
