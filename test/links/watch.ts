import { onTestFinished } from 'vitest';
import { keepConnected, TIMING } from '../../src/links/connection';
import { until } from '../support/programs';

/** Keeps a link up until the test ends, with short waits between attempts, and collects what it reports. */
export function watch(connector, timing = {}) {
  const stop = new AbortController();
  const chunks = [];
  const statuses = [];
  const listener = { onData: (bytes) => chunks.push(bytes), onStatus: (status) => statuses.push(status) };
  const done = keepConnected(connector, listener, stop.signal, { ...TIMING, firstWaitMs: 10, ...timing });
  onTestFinished(async () => {
    stop.abort();
    await done.catch(() => undefined);
  });
  return {
    done,
    statuses,
    stop: () => (stop.abort(), done),
    bytes: () => Buffer.concat(chunks),
    said: (pattern) => until(() => statuses.find(({ text }) => pattern.test(text))),
    received: (text) => until(() => Buffer.concat(chunks).toString('latin1') === text),
  };
}
