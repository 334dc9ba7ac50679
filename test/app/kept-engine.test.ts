import { beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { KEEPING } from '../../src/app/kept-engine';
import { replaySession } from '../../src/app/replay';
import { galwayRoverBytes } from '../support/galway';
import { itNeeds } from '../support/needs';
import { until } from '../support/programs';
import { BROKEN_GZIP, start, tcp } from '../support/sessions';

// The real worker threads, kept within the test's reach.
const threads = vi.hoisted(() => ({ all: [], onStart: undefined }));
vi.mock('../../src/app/engine-worker?nodeWorker', async (original) => {
  const { default: create } = await original();
  return {
    default: (options) => {
      threads.all.push(create(options));
      threads.onStart?.(threads.all.at(-1));
      return threads.all.at(-1);
    },
  };
});
beforeEach(() => void Object.assign(threads, { all: [], onStart: undefined }));

function keeping(changes) {
  const usual = { ...KEEPING };
  onTestFinished(() => void Object.assign(KEEPING, usual));
  Object.assign(KEEPING, changes);
}

async function connected() {
  const accepted = Promise.withResolvers();
  const running = start(await tcp(accepted.resolve), 'none:');
  return { ...running, socket: await accepted.promise };
}

const solutionsOf = (events) => events.flatMap(({ solution }) => solution ?? []);
const errorsOf = (events) => events.filter(({ level }) => level === 'error').map(({ text }) => text);
const logged = (store, id) => Buffer.concat([...store.rawLog(id)].map(({ bytes }) => bytes));

itNeeds('data')('replaces an engine that crashes and one that hangs, and a replay gives what was stored', async () => {
  const log = galwayRoverBytes(260_000);
  const { session, store, events, socket } = await connected();
  let sent = 0;
  /** Sends about an epoch at a time until `condition` holds. */
  async function sendUntil(condition) {
    for (; !condition(); sent += 2000) {
      socket.write(log.subarray(sent, sent + 2000));
      await until(() => store.summary(session.id).rawBytes === sent + 2000);
    }
  }

  socket.write(log.subarray(0, (sent = 150_000)));
  await until(() => solutionsOf(events).at(-1)?.position);
  await threads.all[0].terminate();
  socket.write(log.subarray(sent, (sent += 4000)));
  await until(() => threads.all.length === 2);
  const before = solutionsOf(events).length;
  socket.write(log.subarray(sent, (sent += 10_000)));
  await until(() => solutionsOf(events).length > before);
  // The ephemerides came over from the old engine: gathering them again takes 18 s or more.
  expect(solutionsOf(events)[before].status).toBe('single');

  keeping({ hungMs: 500, firstWaitMs: 10 });
  threads.all[1].postMessage = () => undefined;
  threads.onStart = () => (KEEPING.hungMs = 20_000);
  socket.write(log.subarray(sent, (sent += 4000)));
  await until(() => threads.all.length === 3);
  const hung = solutionsOf(events).length;
  await sendUntil(() => sent === log.length);
  await until(() => solutionsOf(events).length > hung);

  expect(await session.stop()).toEqual({ outcome: 'stopped' });
  expect(errorsOf(events)).toEqual([expect.stringMatching(/thread failed.*ended/), expect.stringMatching(/no answer/)]);
  expect(logged(store, session.id).equals(log)).toBe(true);
  expect(solutionsOf(await Array.fromAsync(replaySession(store, session.id)))).toEqual([
    ...store.solutions(session.id),
  ]);
});

it('waits ever longer for an engine that cannot run, says so once, and logs all the while', async () => {
  keeping({ firstWaitMs: 100 });
  const startedMs = [];
  threads.onStart = (thread) => (startedMs.push(performance.now()), void thread.terminate());
  const { session, store, events, socket } = await connected();
  const timer = setInterval(() => socket.write('.'), 5);
  await until(() => startedMs.length >= 5).finally(() => clearInterval(timer));
  [100, 200, 400].forEach((ms, at) => expect(startedMs[at + 2] - startedMs[at + 1]).toBeGreaterThan(ms - 5));
  expect(new Set(errorsOf(events)).size).toBe(errorsOf(events).length);
  await until(() => store.summary(session.id).rawBytes === socket.bytesWritten);
  expect(await session.stop()).toMatchObject({ outcome: 'failed' });
});

itNeeds('data')('starts to solve when a receiver that was refused is put right', async () => {
  const { session, store, events, socket } = await connected();
  socket.write(BROKEN_GZIP);
  const refusal = await until(() => events.find(({ level }) => level === 'error'));
  expect(refusal.link).toBe('receiver');
  await until(() => threads.all.length === 2);
  socket.write(galwayRoverBytes(20_000));
  await until(() => solutionsOf(events).length > 0);
  expect(await session.stop()).toEqual({ outcome: 'stopped' });
  expect(solutionsOf(await Array.fromAsync(replaySession(store, session.id)))).toEqual([
    ...store.solutions(session.id),
  ]);
});
