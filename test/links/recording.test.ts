import { describe, expect, it } from 'vitest';
import { formatGpsTime } from '../../src/gnss/time';
import { play, correctionsRecording, receiverRecording } from '../../src/links/recording';
import { GALWAY_ROVER, galwayRoverBytes } from '../support/galway';
import { dataPath, itNeeds } from '../support/needs';

const ignore = () => undefined;
const timed = (time, text) => ({ time, bytes: Buffer.from(text) });

describe('receiverRecording', () => {
  itNeeds('data')('gives every byte of a packed log', () => {
    const pieces = [...receiverRecording(dataPath(GALWAY_ROVER), ignore)];
    expect(Buffer.concat(pieces.map(({ bytes }) => bytes)).equals(galwayRoverBytes())).toBe(true);
  });

  itNeeds('data')('times each epoch of a RINEX file by itself', () => {
    const pieces = [...receiverRecording(dataPath('galway/glw1277m.18o'), ignore)];
    const times = [...new Set(pieces.flatMap(({ time }) => time ?? []))].map(formatGpsTime);
    // The header states this span, at 5 s.
    expect([times[0], times.at(-1), times.length]).toEqual(['2018-10-04T12:00:00.000', '2018-10-04T12:59:55.000', 720]);
  });
});

describe('play', () => {
  it('gives what is due together, and holds back the rest until it is stopped', async () => {
    const stop = new AbortController();
    const playing = play([timed(undefined, 'a'), timed(5, 'b'), timed(5, 'c'), timed(3000, 'd')], 1, stop.signal);
    expect(String((await playing.next()).value)).toBe('abc');
    const held = playing.next();
    stop.abort();
    await expect(held).rejects.toThrow(/abort/);
  });
});

itNeeds('data')("paces a base's RTCM by its time of week", () => {
  const pieces = [...correctionsRecording(dataPath('samples/rtcm3/legacy-1004-1012.rtcm3'), ignore)];
  const times = pieces.flatMap(({ time }) => time ?? []);
  expect([pieces.length, times.at(-1) - times[0]]).toEqual([429, 185]);
});

itNeeds('data')('plays RTCM for as long as it lasts, though its systems keep different times', () => {
  const waitedS = (recording, name) => {
    const times = [...recording(dataPath(`samples/rtcm3/${name}.rtcm3`), ignore)].flatMap(({ time }) => time ?? []);
    return times.slice(1).reduce((sum, time, before) => sum + Math.max(0, time - times[before]), 0);
  };
  for (const recording of [receiverRecording, correctionsRecording]) {
    // 60 epochs at 1 s, with GLONASS in UTC.
    expect(Math.abs(waitedS(recording, 'msm7-ephemerides') - 59)).toBeLessThanOrEqual(2);
    // 257 epochs, with BeiDou stamped in GPS time, which may cost its 14 s once.
    expect(Math.abs(waitedS(recording, 'msm7-gmsd-2012') - 256)).toBeLessThanOrEqual(14);
  }
});
