import { expect, it, onTestFinished, vi } from 'vitest';
import { Pace } from '../../src/links/pace';

it('waits by the data’s own times, catches up when late, and skips jumps', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const pace = new Pace(10);
  const after = (ms, timeS) => (vi.advanceTimersByTime(ms), pace.advance(timeS));
  expect(after(5000, undefined)).toBe(0);
  expect(after(0, 1000)).toBe(0);
  expect(after(30, 1001)).toBe(70);
  expect(after(220, 1002)).toBe(0);
  expect(after(0, 1003)).toBe(50);
  expect(after(50, 900_000)).toBe(0);
  expect(after(0, 5)).toBe(0);
  expect(after(0, 35)).toBe(3000);
});
