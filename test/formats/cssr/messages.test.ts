import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BitWriter } from '../../../src/formats/bits';
import { concatenate } from '../../../src/formats/bytes';
import { frameOf } from '../../../src/formats/rtcm/frame';
import { messagesIn } from '../../support/clas';
import { dataPath, itNeeds } from '../../support/needs';

const near = (value) => expect.closeTo(value, 3);

describe('Compact SSR', () => {
  itNeeds('data')("of a Septentrio's log has the values that qzsl6tool prints", () => {
    const messages = messagesIn(readFileSync(dataPath('samples/sbf/qzsrawl6-clas.sbf')), 'sbf');
    const first = (subtype, network = 0) =>
      messages.find((each) => each.subtype === subtype && each.network === network);
    expect(first(2).orbits.get('G12')).toEqual({
      issue: 53,
      radialM: near(-0.0528),
      alongM: near(2.2528),
      acrossM: near(0.0128),
    });
    expect(first(3).clocksM.get('G10')).toEqual(near(-1.982));
    expect([...first(4).codeBiasesM.get('G10')].slice(0, 3)).toEqual([
      ['1C', 0],
      ['2X', near(0.6)],
      ['2W', near(1.34)],
    ]);
    expect(first(6, 12).phaseBiases.get('G12').get('2X')).toEqual({ biasM: near(-0.187), discontinuity: 3 });
    expect(first(11, 1).clocksM.get('G10')).toEqual(near(-1.416));
    expect(first(12, 12).troposphere).toMatchObject({
      hydrostaticPolynomialM: [near(2.344)],
      wetM: [near(0.28), near(0.28)],
    });
    expect(first(12, 12).stecResiduals.get('G13').valuesTecu).toEqual([near(-2.08), near(2.24)]);
    expect(first(12, 3).stecPolynomials.get('G12').termsTecu).toEqual(
      [59, -0.74, -0.74, -0.06, 0.135, 0.075].map(near),
    );
  });

  /** Fields are [bits, value], in the widths that CLASLIB and cssrlib read. */
  function message(subtype, second, issue, ...fields) {
    const writer = new BitWriter();
    for (const [bits, value] of [
      [12, 4073],
      [4, subtype],
      [subtype === 1 ? 20 : 12, second],
      [4, 5],
      [1, 0],
      [4, issue],
      ...fields,
    ]) {
      writer.unsigned(bits, value < 0 ? value + 2 ** bits : value);
    }
    return frameOf(writer.toBytes());
  }
  // G01 with L1 C/A and L2W, G03 with L1 C/A alone, and E02 with E1.
  // prettier-ignore
  const mask = (second = 7170, issue = 3) => message(1, second, issue, [4, 2],
    [4, 0], [40, 2 ** 39 + 2 ** 37], [16, 0x8020], [1, 1], [2, 3], [2, 2],
    [4, 2], [40, 2 ** 38], [16, 0x2000], [1, 0]);
  const read = (...frames) => messagesIn(concatenate(frames), 'rtcm');

  it('gives phase biases and accuracies, without what is not available', () => {
    const [biases, accuracies] = read(
      mask(),
      message(5, 3570, 3, [15, 1500], [2, 1], [15, -16384], [2, 0], [15, -20], [2, 2], [15, 7], [2, 3]),
      message(7, 3570, 3, [3, 2], [3, 2], [6, 0], [3, 7], [3, 7]),
    );
    expect([...biases.phaseBiases].map(([satellite, signals]) => [satellite, ...signals])).toEqual([
      ['G01', ['1C', { biasM: near(1.5), discontinuity: 1 }]],
      ['G03', ['1C', { biasM: near(-0.02), discontinuity: 2 }]],
      ['E02', ['1X', { biasM: near(0.007), discontinuity: 3 }]],
    ]);
    expect(accuracies.rangeAccuraciesM.get('G01')).toEqual(near(0.0125));
    expect(accuracies.rangeAccuraciesM.has('G03')).toBe(false);
    expect(accuracies.rangeAccuraciesM.get('E02')).toBeGreaterThan(5.4);
  });

  it('gives the atmosphere in two parts, as it was sent until 2020', () => {
    // prettier-ignore
    const [stec, grid] = read(
      mask(),
      message(8, 3575, 3, [2, 1], [5, 7], [3, 0b101], [6, 9], [14, 200], [12, -50], [12, 25], [6, 9], [14, -8192], [12, 0], [12, 0]),
      message(9, 3575, 3, [2, 1], [1, 0], [5, 7], [3, 0b101], [6, 8], [6, 2],
        [9, 10], [8, -13], [7, 5], [7, -64], [9, -256], [8, -128], [7, -1], [7, 2]),
    );
    expect([...stec.stecPolynomials]).toEqual([['G01', { qualityTecu: near(2.75), termsTecu: [10, -1, 0.5] }]]);
    expect(grid).toMatchObject({ network: 7, gridPoints: 2 });
    expect(grid.troposphere).toEqual({
      qualityM: near(0.002),
      hydrostaticPolynomialM: [2.3],
      hydrostaticM: [near(0.04), undefined],
      wetM: [near(0.2), undefined],
    });
    expect(grid.stecResiduals.get('E02').valuesTecu).toEqual([undefined, near(0.08)]);
  });

  it('is read only by the mask of its own issue and time, also across the hour', () => {
    const clocks = (second, issue) => message(3, second, issue, [15, 1], [15, 2], [15, 3]);
    const secondsOf = (...frames) => read(...frames).map(({ secondOfWeek }) => secondOfWeek);
    expect(secondsOf(clocks(3570, 3), mask(), clocks(3595, 3), clocks(0, 4), clocks(5, 3), clocks(900, 3))).toEqual([
      7195, 7205,
    ]);
    expect(secondsOf(mask(), message(3, 3575, 3, [15, 1]), clocks(3580, 3))).toEqual([7180]);
  });
});
