import { describe, expect, it } from 'vitest';
import { AmbiguityFilter } from '../../src/estimation/ambiguity-filter';
import { difference } from '../../src/estimation/combination';
import { carriersOf } from '../../src/gnss/carriers';

const [L1, L2] = carriersOf('G');
const UNSTEADY = [0, 1];

/** Ten satellites that stand still, with faultless signals. `signalsOf` says what is heard of the unsteady ones. */
function skyAt(signalsOf) {
  return Array.from({ length: 10 }, (_, k) => {
    const [azimuthRad, elevationRad] = [0.63 * k, 0.6 + 0.09 * k];
    const across = Math.cos(elevationRad);
    const directionEcef = [across * Math.sin(azimuthRad), across * Math.cos(azimuthRad), Math.sin(elevationRad)];
    const signal = (carrier) => ({ carrier, codeM: 0, phaseM: 0, arc: 1, integer: true, unlikeModes: false });
    const both = [signal(L1), signal(L2)];
    return {
      satellite: `G1${k}`,
      sight: { azimuthRad, elevationRad, directionEcef },
      signals: UNSTEADY.includes(k) ? signalsOf(both) : both,
      ionosphereSdM: 0.002,
      geometrySdM: 0.002,
      codeSdM: 0,
      receivers: 1,
    };
  });
}

/** Of the difference of the unsteady satellites' ranges. Each range is a state of its own, so only code tells it. */
function rangeSdM(untilS, signalsAt) {
  const filter = new AmbiguityFilter();
  const ranges = Array.from({ length: 10 }, () => filter.kalman.add(0, 100));
  for (let time = 0; time <= untilS; time += 5) {
    const sky = skyAt((both) => signalsAt(time, both));
    const geometryOf = (sight) => ({
      states: [ranges[sky.findIndex((each) => each.sight === sight)]],
      coefficients: [1],
    });
    expect(filter.update(time, sky, geometryOf)).toBeDefined();
  }
  return Math.sqrt(filter.kalman.estimate([difference(ranges[0], ranges[1])]).covariance[0]);
}

describe('code that wakes from its rest again and again', () => {
  it.each([
    ['a band', ([first]) => [first]],
    ['a phase', ([first, second]) => [first, { ...second, phaseM: undefined }]],
  ])('as %s comes and goes does not average its bias away', (_, lessOf) => {
    const sdM = rangeSdM(1190, (time, both) => (time > 600 && time % 10 === 0 ? lessOf(both) : both));
    // Two bands in two spells of ten minutes: at best, each of the two ranges is off by the mean of four 0.1 m biases.
    expect(sdM).toBeGreaterThan((0.1 * Math.SQRT2) / Math.sqrt(4));
  });
});
