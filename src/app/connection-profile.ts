// How to connect, as the Connect screen edits it and the database keeps it. It never holds a password.
import { z } from 'zod';
import { text } from './api/fields';
import { profileFiles } from './profile-files';

const BAUD = 'The baud rate has to be a whole number such as 115200.';
const HOST = /^([^\s:/@?#[\]]+|[\da-f]*:[\da-f]*:[\da-f:.]*)$/i;

export function tcpPort(whose: string): z.ZodInt {
  const message = `${whose} port has to be a whole number from 1 to 65535.`;
  return z.int(message).min(1, message).max(65_535, message);
}

const portName = (whose: string): z.ZodString => text('The port', 1000).min(1, `Choose or type ${whose} serial port.`);
const address = (whose: string): z.ZodString =>
  text('The address', 255).regex(HOST, `Type ${whose} address alone, such as 192.168.3.1.`);

const serial = z.object({
  kind: z.literal('serial'),
  path: portName("the receiver's"),
  baud: z.union([z.literal('auto'), z.int(BAUD).min(1, BAUD).max(99_999_999, BAUD)], BAUD),
});
const tcp = z.object({ kind: z.literal('tcp'), host: address("the receiver's"), port: tcpPort("The receiver's") });

export const casterLogin = z.object({
  host: text("The caster's address", 255).regex(
    HOST,
    "Type the caster's address alone, such as caster.example.org, with its port and mountpoint in their own fields.",
  ),
  port: tcpPort("The caster's"),
  tls: z.boolean(),
  user: z.string().trim().max(1000),
});

export const receiverChoice = z.discriminatedUnion('kind', [serial, tcp]);

const correctionsChoice = z.discriminatedUnion('kind', [
  casterLogin.extend({
    kind: z.literal('ntrip'),
    mount: text('The mountpoint', 255)
      .overwrite((name) => name.replace(/^\//, ''))
      .min(1, 'Choose or type a mountpoint.'),
  }),
  serial.extend({ path: portName("the radio's") }),
  tcp.extend({ host: address("the base's"), port: tcpPort("The base's") }),
  z.object({ kind: z.enum(['receiver', 'none']) }),
]);

/** These names are stored. A field added later needs a default. */
export const connectionProfile = z.object({
  /** Empty for one that has not been saved. */
  name: text("The connection's name", 100).default(''),
  receiver: receiverChoice,
  enableRaw: z.boolean().default(false),
  corrections: correctionsChoice,
  /** Latitude and longitude as typed, or empty. */
  position: text('The position', 100).default(''),
  motion: z.enum(['kinematic', 'static']).default('kinematic'),
  bands: z.enum(['all', 'L1']).default('all'),
  /** All that can be used, when absent. */
  systems: z
    .array(z.enum(['G', 'R', 'E', 'C', 'J']))
    .min(1, 'Tick at least one satellite system.')
    .optional(),
  files: profileFiles.default({}),
});

export type ConnectionProfile = z.infer<typeof connectionProfile>;
export type ReceiverChoice = z.infer<typeof receiverChoice>;
