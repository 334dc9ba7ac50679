import { expect, it } from 'vitest';
import { sessionReview, sessionTrace } from '../../src/app/session-review';
import { DEFAULT_SETTINGS } from '../../src/rover/settings';
import { SessionStore } from '../../src/store/sessions';
import { NOON, positionAt, solutionAt } from '../support/points';
import { surveyDatabase } from '../support/survey-database';

function longSession() {
  const { database, add } = surveyDatabase();
  const sessions = new SessionStore(database);
  const source = { kind: 'tcp', host: '127.0.0.1', port: 1 };
  const products = { ephemerides: [], antennas: [] };
  const setup = { receiver: source, corrections: source, settings: DEFAULT_SETTINGS, products, pacing: 'live' };
  const recorder = sessions.begin({ ...setup, startedUnixMs: 1 });
  // Float for 30 s, a fix lost for one epoch at 2001 s, and no data from 3000 to 3100 s.
  const seconds = Array.from({ length: 5000 }, (_, second) => second).filter(
    (second) => second < 3000 || second >= 3100,
  );
  const solutions = seconds.map((second) =>
    solutionAt(second, second < 30 || second === 2001 ? 'float' : 'fixed', positionAt({ east: second / 1000, up: 12 })),
  );
  recorder.append({ solutions, events: [{ unixMs: 2, time: NOON + 2999, level: 'warning', text: 'Unplugged.' }] }, 2);
  const position = positionAt({ east: 0.1, up: 12 });
  add({ name: 'P1' }, { sessionId: recorder.id, from: NOON + 100, until: NOON + 104, position });
  return { database, sessions, id: recorder.id };
}

it('shows every change of status and every gap, with the events and points in their places', async () => {
  const { database, id } = longSession();
  const { runs, events, points, summary } = await sessionReview(database, id);
  expect(runs.map(({ status, fromS, untilS }) => [status, fromS, untilS])).toEqual([
    ['float', 0, 30],
    ['fixed', 30, 2001],
    ['float', 2001, 2002],
    ['fixed', 2002, 2999],
    ['fixed', 3100, 4999],
  ]);
  expect(summary.timeToFirstFixS).toBe(30);
  expect(events).toMatchObject([{ elapsedS: 2999 }]);
  expect(points).toMatchObject([{ name: 'P1', fromS: 100, untilS: 104, offsetM: { east: expect.closeTo(-4.899, 4) } }]);
});

it('thins a long session for the charts, and gives every epoch of a span that is zoomed into', async () => {
  const { sessions, id } = longSession();
  expect((await sessionTrace(sessions, id)).length).toBeLessThan(1010);
  const zoomed = await sessionTrace(sessions, id, { fromS: 100, untilS: 104 });
  expect(zoomed.map(({ elapsedS }) => elapsedS)).toEqual([100, 101, 102, 103, 104]);
  expect(zoomed[0]).toMatchObject({ heightM: expect.closeTo(12, 4), offsetM: { east: expect.closeTo(-4.899, 4) } });
});
