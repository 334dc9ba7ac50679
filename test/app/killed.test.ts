import Sqlite from 'better-sqlite3';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { Random } from '../../src/simulator/random';
import { startServe } from '../support/interface';
import { temporaryFolder, until } from '../support/programs';

const KILLS = Number(process.env.TRIGPOINT_TEST_KILLS ?? 5);

/** Measures point after point as a page would, and notes each that the events call saved, until the program dies. */
async function measureOnAndOn(serve, saved) {
  const { body } = await fetch(`${serve.address}events`);
  let [unread, busy] = ['', false];
  for await (const text of body.pipeThrough(new TextDecoderStream())) {
    const events = (unread + text).split('\n\n');
    unread = events.pop();
    for (const event of events) {
      const { epoch, measuring } = JSON.parse(event.slice('data: '.length)).live ?? {};
      if (measuring?.state === 'saved') saved.set(measuring.pointId, measuring.name);
      if (busy || !epoch?.mark || (measuring && 'epochs' in measuring)) continue;
      busy = true;
      serve
        .call('suggestLabel', { job: 'Demo' })
        .then(({ result }) => serve.call('measure', { ...result, note: '', poleHeightM: 2, epochs: 1, anyway: true }))
        .then(
          () => (busy = false),
          () => undefined,
        );
    }
  }
}

it(
  'keeps every point that it called saved, and a whole database, when killed at random moments',
  async () => {
    const path = join(temporaryFolder(), 'killed.db');
    const random = new Random(5, 'kills');
    const saved = new Map();
    for (let kill = 0; kill < KILLS; kill++) {
      // Each start is on the files as the last kill left them.
      const serve = await startServe(path);
      const measuring = measureOnAndOn(serve, saved).catch(() => undefined);
      expect(await serve.call('startDemo', { speed: 1000 })).toMatchObject({ ok: true });
      const before = saved.size;
      await until(() => saved.size > before);
      await sleep(random.between(0, 200));
      await serve.stop('SIGKILL');
      await measuring;

      const database = new Sqlite(path, { readonly: true });
      expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
      expect(database.pragma('foreign_key_check')).toEqual([]);
      const whole = database
        .prepare('SELECT points.id, name FROM points JOIN occupations ON point = points.key')
        .raw()
        .all();
      expect(whole).toEqual(expect.arrayContaining([...saved]));
      expect(whole).toHaveLength(database.prepare('SELECT count(*) FROM points').pluck().get());
      database.close();
    }
  },
  60_000 * KILLS,
);
