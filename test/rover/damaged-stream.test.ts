import { describe, expect, it } from 'vitest';
import { concatenate } from '../../src/formats/bytes';
import { InputError } from '../../src/formats/input-error';
import { frameOf } from '../../src/formats/rtcm/frame';
import { distance } from '../../src/gnss/vector';
import { solutionRow } from '../../src/rover/solution-csv';
import { StreamSource } from '../../src/rover/sources/stream-source';
import { Random } from '../../src/simulator/random';
import { framesOf, instantsIn, simulate, solveBytes } from '../support/engine';

const { epochs, receiver, corrections, truth } = simulate(30);
const frames = framesOf(corrections);
const fixesIn = ({ solutions }) => solutions.filter(({ status }) => status === 'fixed');
const worstM = (solutions) => Math.max(...solutions.map(({ position }) => distance(position.ecef, truth)));

describe('a rover that joins the stream', () => {
  it('has all the corrections one bias interval later, whichever byte it joins at', () => {
    const holdsStations = ({ corrections }) =>
      instantsIn(corrections)[0].messages.some(({ kind }) => kind === 'stations');
    const [first, second] = epochs.flatMap((epoch, k) => (k > 0 && holdsStations(epoch) ? k : []));
    const bytes = concatenate(epochs.slice(first, second + 1).map((epoch) => epoch.corrections));
    const { time } = epochs[second];
    const correctionsFrom = (stream) => {
      const source = new StreamSource('stream');
      source.push(stream);
      return JSON.stringify([...(source.modelAt(time).correctionsAt(truth, time)?.satellites ?? [])]);
    };
    const expected = correctionsFrom(corrections);
    expect(JSON.parse(expected).length).toBeGreaterThan(5);
    // A false frame start in the first bytes can hold up to one frame's length back, until more has arrived.
    const following = epochs.slice(second + 1, second + 6).map((epoch) => epoch.corrections);
    const whole = concatenate([bytes, ...following]);
    for (let at = 0; at <= bytes.length - epochs[second].corrections.length; at++) {
      expect(correctionsFrom(whole.subarray(at)), `from byte ${at}`).toBe(expected);
    }
  });

  it('fixes from a file that starts and ends in the middle of a frame', () => {
    const solved = solveBytes(receiver, corrections.subarray(epochs[0].corrections.length + 17, -9));
    expect(fixesIn(solved).length).toBeGreaterThan(15);
    expect(worstM(fixesIn(solved))).toBeLessThan(0.1);
    expect(solved.notices.join()).toMatch(/stream is cut off/);
  });
});

describe('a rover on a bad link', () => {
  it('fixes, and never wrongly, when one frame in ten is lost', () => {
    let fixed = 0;
    for (let seed = 0; seed < 8; seed++) {
      const random = new Random(seed, 'loss');
      const kept = frames.filter(() => random.between(0, 1) > 0.1).map(({ bytes }) => bytes);
      const fixes = fixesIn(solveBytes(receiver, concatenate(kept)));
      expect(worstM(fixes), `seed ${seed}`).toBeLessThan(0.15);
      fixed += fixes.length;
    }
    expect(fixed).toBeGreaterThan(8 * 10);
  });

  it('treats a damaged frame as a lost one, and says so', () => {
    const isHit = (k) => k % 13 === 12;
    const damaged = frames.map(({ bytes }, k) => (isHit(k) ? bytes.with(9, bytes[9] ^ 4) : bytes));
    const solved = solveBytes(receiver, concatenate(damaged));
    expect(solved.solutions).toEqual(solveBytes(receiver, concatenate(damaged.filter((_, k) => !isHit(k)))).solutions);
    expect(solved.notices.join()).toMatch(/stream has damaged frames/);
  });

  it('neither crashes nor prints a non-number when frames with good checksums hold nonsense', () => {
    const short = simulate(5, { warmUpS: 120 });
    let solvedRuns = 0;
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed, 'fuzz');
      const below = (count) => Math.floor(random.between(0, count));
      const stream = framesOf(short.corrections).map(({ payload }) => {
        if (below(4) > 0) return frameOf(payload);
        const changed = payload.slice(0, below(8) === 0 ? below(payload.length) : undefined);
        // Most runs spare the header, or few would get past it.
        const from = seed % 4 === 0 ? 0 : 10;
        for (let count = 1 + below(6); count > 0; count--) changed[from + below(changed.length - from)] = below(256);
        return frameOf(changed);
      });
      try {
        const { solutions } = solveBytes(short.receiver, concatenate(stream));
        expect(solutions).toHaveLength(5);
        expect(solutions.map(solutionRow).join('\n')).not.toMatch(/NaN|Infinity/);
        solvedRuns++;
      } catch (error) {
        if (!(error instanceof InputError)) throw new Error(`Seed ${seed}: ${error.message}`, { cause: error });
      }
    }
    expect(solvedRuns).toBeGreaterThan(100);
  });
});
