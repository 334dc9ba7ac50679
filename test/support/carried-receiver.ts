import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { Demo } from '../../src/simulator/demo';
import { createScene } from '../../src/simulator/scene';

const SCENE = { roverBands: ['1', '2'], roverGrade: 'geodetic' };
/** Five times faster than life. */
const TICK_MS = 200;

/** A loopback port that sends to whoever connected last. */
async function sender() {
  let client;
  const server = createServer((socket) => (client = socket.setNoDelay().on('error', () => undefined)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void (client?.destroy(), server.close()));
  return { port: server.address().port, isHeard: () => Boolean(client), send: (bytes) => client.write(bytes) };
}

/**
 * A simulated receiver and its corrections, each on a TCP port, which run by themselves once both are connected to.
 * Unlike the demo's, this antenna can be carried about, and the corrections can be cut.
 */
export async function carriedReceiver() {
  const [demo, { rover }] = [new Demo({ ...SCENE, warmUpS: 300 }), createScene(SCENE)];
  const [receiver, corrections] = [await sender(), await sender()];
  const archive = [];
  let isOnline = true;

  function passSecond() {
    const epoch = demo.next();
    archive.push(epoch.corrections);
    if (isOnline) corrections.send(epoch.corrections);
    receiver.send(rover.observe(epoch.time));
  }

  const timer = setInterval(() => receiver.isHeard() && corrections.isHeard() && passSecond(), TICK_MS);
  onTestFinished(() => clearInterval(timer));

  return {
    receiverPort: receiver.port,
    correctionsPort: corrections.port,
    carryTo: (antennaEcef) => void (rover.markerEcef = antennaEcef),
    /** For good. So many seconds then pass at once, to age the last corrections. */
    loseCorrections(seconds) {
      isOnline = false;
      for (let second = 0; second < seconds; second++) passSecond();
    },
    /** Stops, and gives the whole stream of corrections, as the network would have kept it. */
    switchOff() {
      clearInterval(timer);
      return Buffer.concat(archive);
    },
  };
}
