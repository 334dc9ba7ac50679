import { z } from 'zod';
import { fetchSourcetable } from '../../links/ntrip-client';
import { listSerialPorts } from '../../links/serial';
import type { DemoSource } from '../../links/source';
import { DEMO_JOB, jobForRealPoints } from '../job-names';
import { text } from './fields';
import { procedure } from './procedure';

const PORT = "The caster's port has to be a whole number from 1 to 65535.";
const BAUD = 'The baud rate has to be a whole number such as 115200.';

const serial = z.object({
  path: text('The port', 1000).min(1, "Choose or type the receiver's port."),
  baud: z.int(BAUD).min(1, BAUD).max(99_999_999, BAUD),
});

const caster = z.object({
  host: text("The caster's address", 255).regex(
    /^([^\s:/@?#[\]]+|[\da-f]*:[\da-f]*:[\da-f:.]*)$/i,
    "Type the caster's address alone, such as caster.example.org, with its port and mountpoint in their own fields.",
  ),
  port: z.int(PORT).min(1, PORT).max(65_535, PORT),
  tls: z.boolean(),
  user: z.string().trim().max(1000),
  password: z.string().max(1000),
});

const mount = text('The mountpoint', 255)
  .overwrite((name) => name.replace(/^\//, ''))
  .min(1, 'Choose or type a mountpoint.');

export const connectionProcedures = {
  listPorts: procedure(z.void(), () => listSerialPorts()),

  listMountpoints: procedure(caster, (_, input) => fetchSourcetable(input)),

  connect: procedure(z.object({ receiver: serial, caster, mount }), (workspace, { receiver, caster, mount }) => {
    const { password, ...remembered } = caster;
    workspace.preferences.change({ connection: { ...receiver, ...remembered, mount } });
    workspace.connect({
      receiver: { kind: 'serial', ...receiver },
      corrections: {
        kind: 'ntrip',
        ...remembered,
        user: caster.user || undefined,
        password: password || undefined,
        mount,
      },
      job: jobForRealPoints(workspace),
    });
  }),

  startDemo: procedure(z.object({ speed: z.number().min(1).max(1000) }).optional(), (workspace, input) => {
    const demo: DemoSource = { kind: 'demo', speed: input?.speed ?? 1 };
    workspace.connect({ receiver: demo, corrections: demo, job: DEMO_JOB });
  }),

  disconnect: procedure(z.void(), ({ field }) => field?.stop()),
};
