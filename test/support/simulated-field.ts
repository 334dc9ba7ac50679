import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { dispatch } from '../../src/app/api';
import { Workspace } from '../../src/app/workspace';
import { fromEnu, localFrame, toGeodetic } from '../../src/gnss/geodesy';
import { add } from '../../src/gnss/vector';
import { headlineOf } from '../../src/renderer/headline';
import { Demo } from '../../src/simulator/demo';
import { createScene } from '../../src/simulator/scene';
import { openDatabase } from '../../src/store/database';
import { temporaryFolder, until } from './programs';

const SCENE = { roverBands: ['1', '2'], roverGrade: 'geodetic' };

async function listening() {
  const server = createServer((socket) => socket.setNoDelay().on('error', () => undefined));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const socket = once(server, 'connection').then(([socket]) => socket);
  return { socket, source: { kind: 'tcp', host: '127.0.0.1', port: server.address().port } };
}

/**
 * A real back end on loopback sockets, fed one simulated epoch at each `step`, so that a test can carry the antenna
 * about or cut the corrections between any two epochs. `seen` is what the surveyor's screen would then show.
 */
export async function simulatedField({ path = join(temporaryFolder(), 'field.db'), job = 'Demo', engine } = {}) {
  const database = openDatabase(path);
  const workspace = new Workspace(database);
  onTestFinished(() => workspace.close());
  const [demo, { rover }] = [new Demo({ ...SCENE, warmUpS: 300 }), createScene(SCENE)];
  const [receiver, corrections] = [await listening(), await listening()];
  let event;
  workspace.subscribe((heard) => (event = heard));
  workspace.connect({ receiver: receiver.source, corrections: corrections.source, job, engine });

  const field = {
    database,
    workspace,
    corrected: true,
    get seen() {
      return {
        ...event.live,
        ...event.position,
        ...headlineOf(event.live, event.position, true, undefined, Date.now()),
      };
    },
    async call(name, input) {
      const reply = await dispatch(workspace, name, input);
      await new Promise(setImmediate);
      if (!reply.ok) throw new Error(reply.error);
      return reply.result;
    },
    /** After `skip` seconds without data. */
    async step(skip = 0) {
      const before = event.live?.epoch?.timeGps;
      const epochs = Array.from({ length: skip + 1 }, () => demo.next());
      if (field.corrected) for (const epoch of epochs) (await corrections.socket).write(epoch.corrections);
      (await receiver.socket).write(rover.observe(epochs.at(-1).time));
      await until(() => event.live?.epoch?.timeGps !== before || event.live?.end);
      return field.seen;
    },
    async stepUntil(condition, skip = 0) {
      for (let steps = 0; steps < 200; steps++) if (condition(await field.step(skip))) return field.seen;
      throw new Error(`After 200 epochs, the screen still says ${field.seen.word}: ${field.seen.reason}`);
    },
    ready: () => field.stepUntil(({ canMeasure }) => canMeasure),
    /** By metres to true east, north and up. */
    carry({ east = 0, north = 0, up = 0 }) {
      rover.markerEcef = add(rover.markerEcef, fromEnu(localFrame(toGeodetic(rover.markerEcef)), { east, north, up }));
    },
    begin: (shot) => field.call('measure', { code: '', note: '', poleHeightM: 0, epochs: 2, ...shot }),
    /** Gives the point as it was stored. */
    async measure(shot) {
      await field.begin(shot);
      const { measuring } = await field.stepUntil(({ measuring }) => !('epochs' in measuring));
      if (measuring.state !== 'saved') throw new Error(measuring.why);
      return workspace.points.get(measuring.pointId);
    },
  };
  return field;
}
