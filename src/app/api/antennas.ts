import { z } from 'zod';
import { InputError } from '../../formats/input-error';
import type { AntennaCalibration } from '../../gnss/antenna';
import { antennaOf, typedCalibration } from '../../survey/antenna';
import type { Workspace } from '../workspace';
import { text } from './fields';
import { procedure } from './procedure';

const OFFSET = 'An antenna offset has to be within half a metre.';
const offsetM = z.number().min(-0.5, OFFSET).max(0.5, OFFSET);

export const antennaChoice = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('none') }),
  z.object({ kind: z.literal('typed'), firstBandUpM: offsetM, secondBandUpM: offsetM }),
  z.object({ kind: z.literal('antex'), type: z.string().max(100) }),
]);
export type AntennaChoice = z.infer<typeof antennaChoice>;

export function calibrationFor(workspace: Workspace, choice: AntennaChoice): AntennaCalibration | undefined {
  if (choice.kind === 'none') return undefined;
  if (choice.kind === 'typed') return typedCalibration(choice.firstBandUpM, choice.secondBandUpM);
  const calibration = workspace.antennas.all.find(({ type }) => type === choice.type);
  if (!calibration) throw new InputError(`The ANTEX file that is open has no antenna ${choice.type}.`);
  return calibration;
}

export const antennaProcedures = {
  /** Takes the next piece of an ANTEX file. */
  readAntennaFile: procedure(
    z.object({
      name: text('The file name', 255),
      base64: z.base64().max(1 << 19),
      first: z.boolean(),
      last: z.boolean(),
    }),
    ({ antennas }, { name, base64, first, last }) => {
      if (first) antennas.begin(name);
      antennas.push(Buffer.from(base64, 'base64'), last);
    },
  ),

  listAntennaTypes: procedure(z.void(), ({ antennas }) => [...new Set(antennas.all.map(({ type }) => type))].sort()),

  /** What a choice comes to, without making it. */
  describeAntenna: procedure(antennaChoice, (workspace, choice) => antennaOf(calibrationFor(workspace, choice))),

  /** The next session gives it to the engine. In a running one, it shifts the marks of the points that follow. */
  setAntenna: procedure(antennaChoice, (workspace, choice) => {
    workspace.preferences.change({ calibration: calibrationFor(workspace, choice) });
    workspace.announce();
  }),
};
