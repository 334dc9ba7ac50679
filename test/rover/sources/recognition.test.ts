import { expect, it } from 'vitest';
import { frameOf } from '../../../src/formats/rtcm/frame';
import { RoverEngine } from '../../../src/rover/engine';
import { DEFAULT_SETTINGS } from '../../../src/rover/settings';
import { Demo } from '../../../src/simulator/demo';
import { dataBytes } from '../../support/bytes';
import { itNeeds } from '../../support/needs';

const engineOf = (pacing) =>
  new RoverEngine({
    settings: DEFAULT_SETTINGS,
    products: { ephemerides: [], antennas: [] },
    receiverName: 'rover',
    correctionsName: 'MOUNT',
    pacing,
  });

for (const [path, cause] of [
  ['samples/rtcm3/rtcm-ssr.rtcm3', /^MOUNT holds RTCM-SSR corrections, which Trigpoint does not support\. Choose/],
  ['samples/rtcm3/igs-ssr-4076.rtcm3', /^MOUNT holds IGS-SSR corrections, .* Choose/],
  ['samples/rtcm3/spartn-ntrip.spartn', /^MOUNT holds SPARTN corrections, .* Choose/],
  ['samples/ntrip/icy-no-blank-line.bin', /only RTCM 1019, 1020, 1042, 1044, 1045 and 1046\. Choose/],
  ['samples/ubx/f9p-rawx-sfrbx-hiroshima.ubx', /it is a u-blox UBX log\. Choose/],
]) {
  itNeeds('data')(`fault 9: says once what ${path} is when live, and refuses it as a file`, () => {
    const bytes = dataBytes(path);
    const live = engineOf('live');
    const notices = [...live.push('corrections', bytes), ...live.push('corrections', bytes)];
    expect(notices).toEqual([{ kind: 'notice', level: 'warning', text: expect.stringMatching(cause) }]);
    const recorded = engineOf('recorded');
    expect(recorded.push('corrections', bytes)).toEqual([]);
    expect(() => recorded.end('corrections')).toThrow(cause);
  });
}

it('fault 9: speaks up about a trickle of useless frames, and takes corrections when they come', () => {
  const [demo, engine] = [new Demo(), engineOf('live')];
  const outputs = [];
  for (let second = 0; second < 45; second++) {
    const { receiver, corrections } = demo.next();
    const bytes = second < 25 ? frameOf(Uint8Array.of(0x4c, 0xe0, 0, 0)) : corrections;
    outputs.push(...engine.push('corrections', bytes), ...engine.push('receiver', receiver));
  }
  expect(outputs.flatMap(({ text }) => text ?? [])).toEqual([expect.stringContaining('only RTCM 1230.')]);
  expect(outputs.at(-1).solution.status).toMatch(/float|fixed/);
});
