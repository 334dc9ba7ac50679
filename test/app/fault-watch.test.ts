import { expect, it } from 'vitest';
import { linkNamedIn } from '../../src/app/engine-thread';
import { FaultWatch } from '../../src/app/fault-watch';
import { parseSource } from '../../src/links/source';
import { solutionAt } from '../support/points';

function after(link, seconds, status) {
  const watch = new FaultWatch();
  watch.hear({ kind: 'notice', level: 'warning', link, text: 'Fault.' });
  for (const second of seconds) watch.hear({ kind: 'solution', solution: solutionAt(second, status) });
  return watch.faults;
}
const STEADY = Array.from({ length: 30 }, (_, second) => second);

it("keeps a receiver's fault while epochs are missing, even when they are fixed", () => {
  expect(
    after(
      'receiver',
      STEADY.filter((second) => second % 5 > 0),
      'fixed',
    ),
  ).toEqual({ receiver: 'Fault.' });
  expect(after('receiver', STEADY, 'single')).toEqual({});
});

it('keeps a fault of the corrections until they are used', () => {
  expect(after('corrections', STEADY, 'single')).toEqual({ corrections: 'Fault.' });
  expect(after('corrections', STEADY, 'float')).toEqual({});
});

it('tells COM1 from COM10', () => {
  const sources = { receiver: parseSource('serial:COM10'), corrections: parseSource('serial:COM1') };
  const links = ['COM10 is slow.', 'COM1 is SSR.', 'The antenna moved.'].map((text) => linkNamedIn(text, sources));
  expect(links).toEqual(['receiver', 'corrections', undefined]);
});

it('does not find a short file name inside a word', () => {
  const sources = { receiver: parseSource('file:log (1).ubx'), corrections: parseSource('file:cal') };
  const texts = ['It is not among the calibrations.', 'The corrections from cal stop.', 'log (1).ubx is cut off.'];
  expect(texts.map((text) => linkNamedIn(text, sources))).toEqual([undefined, 'corrections', 'receiver']);
});
