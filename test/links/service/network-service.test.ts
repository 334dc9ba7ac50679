import { expect, it, onTestFinished } from 'vitest';
import { NetworkService } from '../../../src/links/service/network-service';
import createNetworkWorker from '../../../src/links/service/network-worker?nodeWorker';
import { parseSource } from '../../../src/links/source';
import { createScene, DEFAULT_SCENE } from '../../../src/simulator/scene';
import { instantsIn } from '../../support/engine';
import { startPort } from '../../support/live-stations';
import { until } from '../../support/programs';

it('a crashed network thread is replaced, under another run, while one station sends nonsense', async () => {
  const { stations } = createScene({ stations: 3 });
  const ports = await Promise.all(stations.map(startPort));
  const plan = {
    stations: stations.map(({ name, markerEcef }) => ({ name, markerEcef, antennaHeightM: 0 })),
    inputs: { kind: 'streams', sources: ports.map(({ source }) => parseSource(source)) },
    options: {},
    waitS: 0.2,
  };
  const [instants, notices, workers] = [[], [], []];
  const listener = {
    corrections: (bytes) => void instants.push(...instantsIn(bytes)),
    notify: (_, text) => notices.push(text),
  };
  const service = new NetworkService(
    plan,
    listener,
    (options) => workers[workers.push(createNetworkWorker(options)) - 1],
  );
  await service.open();
  const stop = new AbortController();
  const running = service.run(stop.signal);
  onTestFinished(async () => {
    stop.abort();
    await running;
    await service.close();
  });
  await until(() => ports.every((port) => port.isConnected()));

  let time = DEFAULT_SCENE.startTime;
  const playUntil = (condition) =>
    until(() => {
      time += 1;
      for (const k of [0, 1]) ports[k].send(stations[k].observe(time));
      ports[2].send(Buffer.alloc(8192, 0x85));
      return condition();
    });
  await playUntil(() => instants.length > 5);
  await workers[0].terminate();
  await playUntil(() => instants.at(-1).run !== instants[0].run);
  expect(service.restarts).toBe(1);
  expect(notices).toContainEqual(expect.stringMatching(/thread crashed .* rovers will have to fix again/));
  expect(notices).toContainEqual(expect.stringMatching(/^The stream of SIM3 /));
});
