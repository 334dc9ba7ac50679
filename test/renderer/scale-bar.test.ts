import { expect, it } from 'vitest';
import { scaleBar } from '../../src/renderer/field/scale-bar';
import { UNITS } from '../../src/survey/coordinates/units';

it.each([
  [0.001, 'm', '0.1 m', 100],
  [0.05, 'm', '5 m', 100],
  [25, 'm', '2000 m', 80],
  [0.003048, 'ft', '1 ft', 100],
  [0.000762, 'ft', '0.2 ft', 80],
])("at %f m a pixel, the scale bar is round in the job's %s", (metresPerPx, unit, label, widthPx) => {
  expect(scaleBar(metresPerPx, UNITS[unit])).toEqual({ label, widthPx: expect.closeTo(widthPx, 6) });
});
