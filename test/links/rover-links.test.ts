import { createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { runLinks } from '../../src/links/rover-links';
import { until } from '../support/programs';
import { listen } from '../support/servers';

it('stops reading a live link while the engine is far behind, and loses nothing by it', async () => {
  const TOTAL = 24 * 2 ** 20;
  const port = await listen(createServer((socket) => socket.write(Buffer.alloc(TOTAL))));
  const [engine, stop] = [Promise.withResolvers(), new AbortController()];
  let [received, fed, isStalled] = [0, 0, true];
  const take = ({ bytes }) => {
    received += bytes.length;
    if (isStalled) expect(received).toBeLessThan(9 * 2 ** 20);
  };
  const sink = { take, feed: (input) => (take(input), fed++, engine.promise), status: () => undefined };
  const sources = { receiver: { kind: 'tcp', host: '127.0.0.1', port }, corrections: { kind: 'none' } };
  const running = runLinks(sources, sink, stop.signal);
  onTestFinished(() => (stop.abort(), running));
  await Promise.race([running, until(() => fed === 2)]);
  await new Promise((resolve) => setTimeout(resolve, 100));
  isStalled = false;
  engine.resolve();
  await Promise.race([running, until(() => received === TOTAL)]);
});
