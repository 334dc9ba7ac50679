import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { concatenate } from '../../../../src/formats/bytes';
import { distance } from '../../../../src/gnss/vector';
import { RoverEngine } from '../../../../src/rover/engine';
import { DEFAULT_SETTINGS } from '../../../../src/rover/settings';
import { asRtcm, asUbx, CLAS_TRUTH, clasFrames, clasProducts, clasRover, withHeader } from '../../../support/clas';
import { solveBytes } from '../../../support/engine';
import { dataPath, itNeeds } from '../../../support/needs';

const it = itNeeds('data');
const solve = (seconds, corrections, products) =>
  solveBytes(clasRover(seconds), corrections, {}, { ...clasProducts(), ...products });
const l6 = (seconds) => concatenate(clasFrames(seconds));
const statesOf = ({ solutions }) => solutions.map(({ status, reason }) => reason ?? status);
const engine = (options) =>
  new RoverEngine({
    settings: DEFAULT_SETTINGS,
    products: clasProducts(),
    receiverName: 'rover',
    correctionsName: 'stream',
    ...options,
  });

describe('a rover on CLAS', () => {
  it("fixes at the published position as soon as its network's atmosphere is sent, from any carrier", () => {
    const { solutions } = solve(20, l6(25));
    expect(statesOf({ solutions })).toEqual([...Array(15).fill('no-corrections'), ...Array(5).fill('fixed')]);
    for (const { position } of solutions.slice(15)) expect(distance(position.ecef, CLAS_TRUTH)).toBeLessThan(0.05);
    expect(solve(20, concatenate(clasFrames(25).map(asUbx))).solutions).toEqual(solutions);
    expect(solve(20, asRtcm(clasFrames(25))).solutions).toEqual(solutions);
  });

  it('gives the same solutions however the two inputs interleave, and whatever comes later', () => {
    const inputs = { receiver: clasRover(22), corrections: l6(60) };
    const rover = engine({ pacing: 'recorded' });
    const outputs = [];
    while (!rover.finished) {
      const link = rover.wants;
      outputs.push(...(inputs[link].length > 0 ? rover.push(link, inputs[link].subarray(0, 333)) : rover.end(link)));
      inputs[link] = inputs[link].subarray(333);
    }
    expect(outputs.flatMap(({ solution }) => solution ?? [])).toEqual(solve(22, l6(25)).solutions);
  });

  it('drops the corrections when the service warns against them', () => {
    const frames = clasFrames(30).map((frame, second) => (second >= 22 ? withHeader(frame, { alert: true }) : frame));
    const result = solve(24, concatenate(frames));
    expect(statesOf(result).slice(19)).toEqual(['fixed', ...Array(4).fill('no-corrections')]);
    expect(result.notices.filter((text) => /not to be used/.test(text))).toHaveLength(1);
  });

  it('says that it is outside the grid', () => {
    const result = solve(18, l6(25), { clasGrid: clasProducts().clasGrid.filter(({ network }) => network !== 7) });
    expect(result.solutions.at(-1)).toMatchObject({ status: 'single', reason: 'outside-network' });
    expect(result.notices).toContain('The rover is outside the CLAS grid: the nearest point is 177 km away.');
  });

  it('does not use a grid definition that is not the one the service has', () => {
    const clasGrid = clasProducts().clasGrid.map(({ network, points }) => ({ network, points: points.slice(1) }));
    const { solutions, notices } = solve(18, l6(25), { clasGrid });
    expect(solutions.at(-1).status).toBe('single');
    expect(notices.join()).toMatch(/sends 22 points for network 7, but the grid definition has 21/);
  });

  it('asks for the ephemerides that it lacks', () => {
    const { solutions, notices } = solve(65, l6(70), { ephemerides: [] });
    expect(solutions.at(-1)).toMatchObject({ status: 'none', reason: 'no-ephemerides' });
    expect(notices.filter((text) => /--nav/.test(text))).toHaveLength(1);
  });

  it('refuses a file that it cannot use, and only warns of a live link', () => {
    const madoca = readFileSync(dataPath('samples/sbf/qzsrawl6-madoca.sbf'));
    const withoutGrid = { ...clasProducts(), clasGrid: undefined };
    expect(() => solve(2, madoca)).toThrow('stream carries MADOCA-PPP on L6, not CLAS.');
    expect(() => solve(2, l6(25), withoutGrid)).toThrow(/--clas-grid.*https:\/\/sys.qzss.go.jp/);
    expect(() => solve(2, l6(3))).toThrow(/ends before a whole set/);
    expect(() => solve(2, readFileSync(dataPath('samples/sbf/qzsrawl6-clas.sbf')))).toThrow(
      /begins only at 2023-08-19 08:22/,
    );
    expect(engine({ pacing: 'live' }).push('corrections', madoca)).toMatchObject([
      { text: expect.stringMatching(/MADOCA-PPP/) },
    ]);
    expect(engine({ pacing: 'live', products: withoutGrid }).push('corrections', l6(25))).toMatchObject([
      { level: 'warning', text: expect.stringMatching(/grid definition/) },
    ]);
  });

  it("says so when no L6 comes on the receiver's port", () => {
    const outputs = engine({ pacing: 'live', onReceiverPort: true }).push('receiver', clasRover(25));
    expect(outputs.filter(({ text }) => /sends no QZSS L6/.test(text))).toHaveLength(1);
  });
});
