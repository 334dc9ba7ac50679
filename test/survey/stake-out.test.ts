import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEFAULT_JOB_SETTINGS } from '../../src/survey/job';
import { compare, intendedPlace, judge } from '../../src/survey/stake-out';

const at = (eastingM, northingM, heightM?) => ({ eastingM, northingM, heightM });
const near = (value) => expect.closeTo(value, 9);
/** 50 m long, heading north-east along a 3-4-5 triangle, and rising 1 in 10. */
const LINE = { kind: 'line', from: at(100, 200, 10), to: at(130, 240, 15), offsetM: 0 };

it('gives station, offset to the right, and cut above the grade', () => {
  // 10 m along is (106, 208), and 5 m to the right of that is 4 m east and 3 m south.
  const line = { stationM: near(10), offsetM: near(5) };
  expect(compare(LINE, at(110, 205, 11.25))).toEqual({ eastM: near(4), northM: near(-3), upM: near(0.25), line });
  expect(compare(LINE, at(90, 195, 8)).line).toEqual({ stationM: near(-10), offsetM: near(-5) });
  expect(compare(LINE, at(90, 195, 8)).upM).toEqual(near(-1));
});

it('finds a station and offset, and gives no cut where an end has no height', () => {
  const aim = { ...LINE, to: at(130, 240), stationM: 25, offsetM: -10 };
  expect(intendedPlace(aim, at(0, 0))).toEqual({ eastingM: near(107), northingM: near(226) });
  expect(compare(aim, at(107, 226, 3)).upM).toBeUndefined();
});

it('reads back the station and offset of any intended place', async () => {
  const metres = fc.integer({ min: -500, max: 500 });
  const property = fc.property(metres, metres, metres, metres, (east, north, stationM, offsetM) => {
    const aim = { kind: 'line', from: at(0.5, 0.5), to: at(east, north), stationM, offsetM };
    expect(compare(aim, intendedPlace(aim, at(0, 0))).line).toEqual({
      stationM: near(stationM),
      offsetM: near(offsetM),
    });
  });
  await fc.assert(property, { seed: 5 });
});

it("holds a check to both tolerances, and a stake's place to the horizontal one", () => {
  const { tolerances } = DEFAULT_JOB_SETTINGS;
  const high = { eastM: 0.012, northM: -0.016, upM: -0.4 };
  expect(judge('check', high, tolerances)).toMatchObject({ horizontalM: near(0.02), verticalOk: false, ok: false });
  expect(judge('stake', high, tolerances).ok).toBe(true);
  expect(judge('check', { eastM: 0.025, northM: 0.025 }, tolerances).ok).toBe(false);
});
