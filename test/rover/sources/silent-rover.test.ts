// What piles up at a live rover whose receiver says nothing.
import { expect, it } from 'vitest';
import { concatenate } from '../../../src/formats/bytes';
import { encodeEphemeris } from '../../../src/formats/rtcm/ephemeris';
import { frameOf } from '../../../src/formats/rtcm/frame';
import { EphemerisStore } from '../../../src/gnss/ephemeris-store';
import { addSeconds } from '../../../src/gnss/time';
import { add } from '../../../src/gnss/vector';
import { DEFAULT_SETTINGS } from '../../../src/rover/settings';
import { BaseSource } from '../../../src/rover/sources/base-source';
import { ClasQueue } from '../../../src/rover/sources/clas/queue';
import { msmStream, positionFrame, santoDomingo } from '../../support/base-and-rover';
import { itNeeds } from '../../support/needs';

for (const [name, withEpochs] of [
  ['station messages alone', false],
  ['hours of epochs', true],
]) {
  itNeeds('data')(`of a base's ${name}, its last place and each satellite's last orbit are kept`, () => {
    const { base, baseEcef, ephemerides: orbits } = santoDomingo();
    const [{ time, satellites }] = base;
    const [ephemerides, count] = [new EphemerisStore(), 8000];
    const context = { sourceName: 'BASE', settings: DEFAULT_SETTINGS, products: { antennas: [] }, ephemerides };
    const source = new BaseSource({ ...context, pacing: 'live', roverTime: () => addSeconds(time, -count) }, 'rtcm');
    const current = orbits.filter(({ orbitTime }) => Math.abs(orbitTime - time) <= 3600);
    source.push(concatenate(current.map((orbit) => frameOf(encodeEphemeris(orbit)))));
    for (let k = 0; k < count; k++) {
      source.push(positionFrame(k < 3000 && k % 2 ? add(baseEcef, [1, 0, 0]) : baseEcef));
      if (withEpochs)
        source.push(msmStream([{ time: addSeconds(time, k - count), satellites: satellites.slice(0, 1) }]));
    }
    source.push(msmStream([base[0]]));
    expect(source.modelAt(time).correctionsAt(baseEcef, time).satellites.size).toBeGreaterThan(5);
    // The 3000 moves are forgotten.
    expect(source.datum).toBe(0);
  });
}

it('CLAS messages that stay ahead of the rover are not kept without end', () => {
  const accepted = [];
  const queue = new ClasQueue({ accept: ({ time }) => accepted.push(time) }, { pacing: 'live', roverTime: () => 0 });
  for (let secondOfWeek = 1; secondOfWeek <= 20_000; secondOfWeek++) {
    queue.add({ kind: 'message', message: { secondOfWeek }, generator: 0 });
    queue.release(0);
  }
  queue.release(20_000);
  expect([accepted.length <= 8000, accepted.at(-1)]).toEqual([true, 20_000]);
});
