import { z } from 'zod';
import { InputError } from '../../formats/input-error';
import { chooseMountpoints } from '../../formats/ntrip/mountpoint-choice';
import { parsePlace } from '../../formats/place';
import { type Geodetic, RAD_PER_DEG, toGeodetic } from '../../gnss/geodesy';
import { fetchSourcetable } from '../../links/ntrip-client';
import { listSerialPorts } from '../../links/serial-ports';
import type { DemoSource } from '../../links/source';
import { casterLogin, connectionProfile, receiverChoice, tcpPort } from '../connection-profile';
import { DEMO_JOB, jobForRealPoints } from '../job-names';
import { productsOf, profileFiles } from '../profile-files';
import type { Workspace } from '../workspace';
import { text } from './fields';
import { procedure } from './procedure';

/** Empty for the one that is kept. No call ever gives a password back. */
const password = z.string().max(1000).default('');
const withPassword = z.object({ profile: connectionProfile, password });

const placeText = ({ latitudeRad, longitudeRad }: Geodetic): string =>
  [latitudeRad, longitudeRad].map((radians) => (radians / RAD_PER_DEG).toFixed(4)).join(', ');

/** What distances to mountpoints count from, and how to say so. */
function standpoint(
  { connections, sessions }: Workspace,
  typed: string,
): { place: Geodetic; origin: string } | undefined {
  if (typed !== '') return { place: parsePlace(typed), origin: 'the position that you typed' };
  const ecef = connections.checkedEcef ?? sessions.lastPlace();
  const origin = connections.checkedEcef ? "the receiver's position" : 'where the last session was';
  return ecef && { place: toGeodetic(ecef), origin };
}

export const connectionProcedures = {
  listPorts: procedure(z.void(), () => listSerialPorts()),

  /** Listens for a few seconds, and says what the receiver sends and where it is. */
  checkReceiver: procedure(receiverChoice, async ({ connections, field }, receiver) => {
    if (field?.isRunning) throw new InputError('A session is running. Stop it before you check a receiver.');
    const { positionEcef, ...check } = await connections.check(receiver);
    return { ...check, place: positionEcef && placeText(toGeodetic(positionEcef)) };
  }),

  listMountpoints: procedure(
    z.object({ caster: casterLogin, password, position: text('The position', 100).default('') }),
    async (workspace, { caster, password, position }) => {
      const from = standpoint(workspace, position);
      const entries = await fetchSourcetable(await workspace.connections.caster(caster, password));
      return {
        distancesFrom: from && `${from.origin} (${placeText(from.place)})`,
        mountpoints: chooseMountpoints(entries, from?.place),
      };
    },
  ),

  /** Fails on a file that cannot be read. */
  checkProfileFiles: procedure(profileFiles, (_, files) => void productsOf(files)),

  listConnections: procedure(z.void(), async ({ connections }) => ({
    saved: connections.saved,
    last: connections.last,
    storesPasswords: await connections.passwords.canBeStored(),
  })),

  saveConnection: procedure(withPassword, ({ connections }, { profile, password }) =>
    connections.save(profile, password),
  ),

  deleteConnection: procedure(z.object({ name: z.string().min(1).max(100) }), ({ connections }, { name }) =>
    connections.delete(name),
  ),

  hasPassword: procedure(
    casterLogin,
    async ({ connections }, login) => (await connections.passwords.get(login)) !== undefined,
  ),

  forgetPassword: procedure(casterLogin, ({ connections }, login) => connections.passwords.forget(login)),

  connect: procedure(withPassword, async (workspace, { profile, password }) => {
    const setup = await workspace.connections.use(profile, password);
    workspace.connect({ ...setup, job: jobForRealPoints(workspace) });
  }),

  startDemo: procedure(z.object({ speed: z.number().min(1).max(1000) }).optional(), (workspace, input) => {
    const demo: DemoSource = { kind: 'demo', speed: input?.speed ?? 1 };
    workspace.connect({ receiver: demo, corrections: demo, job: DEMO_JOB });
  }),

  /** Ends the session, or the replay. */
  disconnect: procedure(z.void(), async (workspace) => {
    await workspace.endReplay();
    return workspace.field?.stop();
  }),

  nmeaState: procedure(z.void(), ({ nmea }) => nmea.state),

  /** Without a port, NMEA is no longer served. */
  serveNmea: procedure(z.object({ port: tcpPort('The NMEA').optional() }), ({ nmea }, { port }) => nmea.choose(port)),
};
