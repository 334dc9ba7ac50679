import { expect, it } from 'vitest';
import { LiveStatus } from '../../src/app/live-view';
import { headlineOf } from '../../src/renderer/headline';
import { solutionAt } from '../support/points';

/** Each solution arrives on its second. */
function after(...solutions) {
  const status = new LiveStatus();
  status.hear({ kind: 'link', link: 'receiver', state: 'connected', text: 'Open.' }, 0, 0);
  for (const [second, fix] of solutions)
    status.hear({ kind: 'solution', solution: solutionAt(second, fix) }, second * 1000, 0);
  return status;
}
const viewAt = (status, nowMs) => status.view(nowMs, () => undefined);

function wordAt(status, nowMs, lost) {
  const view = viewAt(status, nowMs);
  return headlineOf(view, undefined, view.epoch?.freshForMs > 0, lost).word;
}

it('times the first fix from the first epoch, and converging from the loss of the fix', () => {
  const view = viewAt(after([10, 'single'], [11, 'float'], [17, 'fixed'], [20, 'float'], [23, 'float']), 23_000);
  expect(view).toMatchObject({ timeToFirstFixS: 7, convergingS: 3 });
});

it('is stale two seconds after the last epoch at 1 Hz, also after a gap or a repeated epoch', () => {
  const status = after([0, 'fixed'], [1, 'fixed'], [60, 'fixed']);
  status.hear({ kind: 'solution', solution: solutionAt(60) }, 61_000, 0);
  expect([wordAt(status, 61_900), wordAt(status, 62_000)]).toEqual(['FIXED', 'STALE']);
  expect(status.present(62_000)).toBeUndefined();
});

it('waits for the next epoch of a slower receiver', () => {
  const status = after([0, 'fixed'], [5, 'fixed']);
  expect([wordAt(status, 10_500), wordAt(status, 12_500)]).toEqual(['FIXED', 'STALE']);
});

it('is never FIXED once the receiver, the session or the back end has gone', () => {
  const [unplugged, ended] = [after([0, 'fixed']), after([0, 'fixed'])];
  expect([wordAt(ended, 1), wordAt(ended, 1, 'Gone.')]).toEqual(['FIXED', 'OFFLINE']);
  unplugged.hear({ kind: 'link', link: 'receiver', state: 'retrying', text: 'Plug it in.' }, 1, 0);
  ended.hear({ kind: 'ended', outcome: 'stopped' }, 1, 0);
  expect([wordAt(unplugged, 1), wordAt(ended, 1)]).toEqual(['STALE', 'STOPPED']);
  expect(headlineOf(viewAt(unplugged, 1), undefined, false).remedy).toBe('Plug it in.');
});
