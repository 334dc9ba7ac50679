import { describe, expect, it } from 'vitest';
import { InstantAligner } from '../../../src/links/service/aligner';

const START = 1e9;

/** Plays stations given as `second => delay in ms` (undefined: nothing is sent), and gives each released instant. */
function play(stations, seconds, tagOffsetsS = {}) {
  const aligner = new InstantAligner(Object.keys(stations), 2000);
  const released = [];
  for (let nowMs = 0; nowMs < 1000 * seconds; nowMs += 100) {
    for (const [name, delayOf] of Object.entries(stations)) {
      for (let second = 0; second < seconds; second++) {
        if (1000 * second + delayOf(second) !== nowMs) continue;
        aligner.add(name, { time: START + second + (tagOffsetsS[name]?.(second) ?? 0), satellites: [] }, nowMs);
      }
    }
    for (const epochs of aligner.take(nowMs)) {
      const second = Math.round([...epochs.values()][0].time - START);
      released.push({ second, names: [...epochs.keys()].sort().join(''), afterMs: nowMs - 1000 * second });
    }
  }
  const at = (second) => released.find((each) => each.second === second);
  return { aligner, released, at, stateOf: (name) => aligner.stateOf(name, 1000 * seconds).punctuality };
}

describe('InstantAligner', () => {
  it('releases an instant as soon as its last station is in, with tags a little off the second', () => {
    const { released } = play({ A: () => 100, B: () => 700, C: () => 300 }, 10, { C: () => -0.008 });
    expect(released).toHaveLength(10);
    for (const instant of released) expect(instant).toMatchObject({ names: 'ABC', afterMs: 700 });
  });

  it('waits once for a station that falls silent, and takes it back', () => {
    const gone = (second) => (second >= 5 && second < 15 ? undefined : 500);
    const { at, released } = play({ A: gone, B: () => 100, C: () => 100 }, 20);
    expect(at(5)).toMatchObject({ names: 'BC', afterMs: 2100 });
    expect(at(8)).toMatchObject({ names: 'BC', afterMs: 100 });
    expect(at(16)).toMatchObject({ names: 'ABC', afterMs: 500 });
    expect(released).toHaveLength(20);
  });

  it('goes on without a station that is always late, and says so', () => {
    const { at, stateOf } = play({ A: () => 4000, B: () => 100, C: () => 200, D: () => undefined }, 20);
    expect(at(15)).toMatchObject({ names: 'BC', afterMs: 200 });
    expect([...'ABD'].map(stateOf)).toEqual(['late', 'on-time', 'waiting']);
  });

  it('does not let one early station make the majority late', () => {
    expect(play({ A: () => 100, B: () => 3000, C: () => 3200 }, 30).at(20)).toMatchObject({ names: 'ABC' });
  });

  it('does not wait for a slower station between its epochs', () => {
    const { at } = play({ A: () => 100, B: (second) => (second % 5 ? undefined : 600) }, 30);
    expect([at(20), at(22)]).toMatchObject([
      { names: 'AB', afterMs: 600 },
      { names: 'A', afterMs: 100 },
    ]);
  });

  it.each([604_800, -604_800])('is not carried off by a station whose time is %d s out, even the first', (offsetS) => {
    const { at, stateOf } = play({ A: () => 100, B: () => 200, C: () => 300 }, 20, { A: () => offsetS });
    expect(at(15)).toMatchObject({ names: 'BC', afterMs: 300 });
    expect(stateOf('A')).toBe('wrong-time');
  });

  it('follows all stations across a gap, and reports it when they go back', () => {
    const jump = (offsetS) => {
      const offset = (second) => (second < 10 ? 0 : offsetS);
      return play({ A: () => 100, B: () => 200, C: () => 300 }, 20, { A: offset, B: offset, C: offset });
    };
    expect(jump(3600).at(3615)).toMatchObject({ names: 'ABC' });
    expect([jump(3600), jump(-3600)].map(({ aligner }) => aligner.wentBack)).toEqual([false, true]);
  });
});
