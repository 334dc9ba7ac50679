import { expect, it } from 'vitest';
import { thinned } from '../../src/renderer/field/thinning';

it('draws one place a square, the first, and counts only those hidden in view', () => {
  const places = Array.from({ length: 250_000 }, (_, index) => ({
    eastingM: (index % 500) - 250,
    northingM: Math.floor(index / 500) - 250,
  }));
  const control = { eastingM: 5.5, northingM: 5.5 };
  const { shown, hidden } = thinned([control, ...places], [-100, -50, 99.9, 49.9], 10);
  expect(shown).toHaveLength(20 * 10);
  expect(shown).toContain(control);
  expect(hidden).toBe(200 * 100 + 1 - 20 * 10);
  expect(thinned(places, [0, 0, 9, 9], 10)).toMatchObject({ shown: { length: 100 }, hidden: 0 });
});
