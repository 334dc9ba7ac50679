import { expect, it } from 'vitest';
import { fitCalibration } from '../../src/survey/calibration-fit';
import { DEFAULT_JOB_SETTINGS } from '../../src/survey/job';
import { converted } from '../support/jobs';
import { itNeeds } from '../support/needs';

const OPTIONS = { scale: 'fitted', tilt: false, combinedScale: 0.9996, tolerances: DEFAULT_JOB_SETTINGS.tolerances };
const SQUARE = [
  [-100, -100],
  [100, -100],
  [100, 100],
  [-100, 100],
];
const near = (value) => expect.closeTo(value, 6);

/** `site` takes metres east and north of the square's middle, and the corner's number, to the control's coordinates. */
const tiesOf = (site, corners = SQUARE) =>
  corners.map(([east, north], index) => {
    const [eastingM, northingM, heightM] = site(east, north, index);
    const measured = { eastingM: 400_000 + east, northingM: 6_000_000 + north, heightM: 50 };
    const names = { controlId: `c${index}`, pointId: `p${index}`, name: `CP${index + 1}` };
    return { ...names, measured, control: { eastingM, northingM, heightM }, horizontal: true, vertical: true };
  });
const fit = (ties, options = {}) => fitCalibration(ties, { ...OPTIONS, ...options });

itNeeds('cct')("recovers a similarity that PROJ's helmert applied", () => {
  // PROJ's theta, in seconds of arc, turns the axes anticlockwise, which adds it to every bearing.
  const helmert = '+proj=helmert +x=1000 +y=5000 +s=1.00004 +theta=108000'.split(' ');
  const site = (east, north) => converted('cct', helmert, [east, north, 0, 0]);
  const { calibration, residuals, warnings, limits } = fit(tiesOf(site));
  expect(calibration).toMatchObject({ scale: expect.closeTo(1.00004, 9), rotationRad: expect.closeTo(Math.PI / 6, 9) });
  expect(calibration).toMatchObject({
    shiftEastM: near(1000 - 400_000),
    shiftNorthM: near(5000 - 6_000_000),
    shiftHeightM: -50,
  });
  expect(residuals.map(({ horizontalM }) => horizontalM)).toEqual([0, 0, 0, 0].map(near));
  expect([...warnings, ...limits]).toEqual([]);
});

it('shows half a blunder at a corner of a square, and all of it once that point is left out', () => {
  // Four parameters from eight equal observations leave each a redundancy of one half.
  const ties = tiesOf((east, north, index) => [east + (index === 2 ? 0.08 : 0), north, 10]);
  expect(fit(ties).residuals[2]).toMatchObject({ eastM: near(0.04), northM: near(0), horizontalOk: false });
  expect(fit(ties).warnings.at(-1)).toContain('Out of tolerance: CP3.');
  const without = fit(ties.with(2, { ...ties[2], horizontal: false }));
  expect(without.residuals[2].eastM).toEqual(near(0.08));
  expect(without.warnings).toEqual([]);
  expect(without.calibration.pairs[2]).toEqual({
    controlId: 'c2',
    pointId: 'p2',
    name: 'CP3',
    residualHeightM: near(0),
  });
});

it.each([
  [1, undefined],
  [1 / 0.9996, undefined],
  [0.9997, '300 ppm from both grid and ground'],
  [1 / 0.3048, 'between feet and metres'],
])('judges a scale of %f', (scale, words) => {
  const { warnings } = fit(tiesOf((east, north) => [scale * east, scale * north, 10]));
  expect(warnings).toEqual(words ? [expect.stringContaining(words)] : []);
});

it('holds the scale, and leaves the difference in the residuals', () => {
  const { calibration, residuals } = fit(
    tiesOf((east, north) => [east, north, 10]),
    { scale: 'ground' },
  );
  expect(calibration).toMatchObject({ scale: 1 / 0.9996, heldScale: 'ground' });
  expect(residuals[2].eastM).toEqual(near(100 - 100 / 0.9996));
});

it('fits a tilt, warns of a steep one, and refuses one from points in a line', () => {
  const sloping = (east, north) => [east, north, 10 + 3e-4 * east - 4e-4 * north];
  const { calibration, warnings } = fit(tiesOf(sloping), { tilt: true });
  expect(calibration).toMatchObject({ shiftHeightM: near(-40), slopeEast: near(3e-4), slopeNorth: near(-4e-4) });
  expect(warnings).toEqual([expect.stringContaining('tilt of 500 ppm')]);
  expect(() =>
    fit(
      tiesOf(sloping, [
        [0, 0],
        [100, 101],
        [200, 200],
      ]),
      { tilt: true },
    ),
  ).toThrow('not in a line');
});

it('recognises swapped northings and eastings', () => {
  const swapped = (east, north) => [north, east, 10];
  expect(fit(tiesOf(swapped, SQUARE.slice(1))).warnings[0]).toContain('swapped');
  expect(() => fit(tiesOf(swapped))).toThrow('swapped');
});

it('says what few points cannot show, skips absent heights, and refuses points at one place', () => {
  const level = (east, north) => [east, north, undefined];
  expect(fit(tiesOf(level, SQUARE.slice(2))).limits).toEqual([
    expect.stringContaining('Two points'),
    expect.stringContaining('heights stay'),
  ]);
  expect(() =>
    fit(
      tiesOf(level, [
        [0, 0],
        [0.01, 0],
      ]),
    ),
  ).toThrow('too close together');
});
