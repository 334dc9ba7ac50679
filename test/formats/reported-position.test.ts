import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ReportedPositions } from '../../src/formats/reported-position';
import { ubxFrameOf, UbxFramer } from '../../src/formats/ubx/frame';
import { RAD_PER_DEG, toGeodetic } from '../../src/gnss/geodesy';
import { distance } from '../../src/gnss/vector';
import { dataPath, itNeeds } from '../support/needs';
import { GGA } from '../support/receivers';

const latestIn = (bytes) => new ReportedPositions().latestIn(Buffer.from(bytes));

it('reads a GGA sentence cut at any byte, once', () => {
  for (let cut = 0; cut <= GGA.length; cut++) {
    const positions = new ReportedPositions();
    const found = [GGA.slice(0, cut), GGA.slice(cut), '$GPGSV']
      .flatMap((part) => [positions.latestIn(Buffer.from(part))])
      .filter(Boolean);
    expect(found).toHaveLength(1);
    const { latitudeRad, longitudeRad, heightM } = toGeodetic(found[0]);
    expect([latitudeRad / RAD_PER_DEG, longitudeRad / RAD_PER_DEG, heightM]).toEqual(
      [48.1173, 11.516667, 592.3].map((value) => expect.closeTo(value, 5)),
    );
  }
});

it('takes no position from a damaged sentence, or from a receiver without a fix', () => {
  expect(latestIn(GGA.replace('4807', '4907'))).toBeUndefined();
  expect(latestIn(GGA.replace(',1,08', ',0,08').replace('*47', '*46'))).toBeUndefined();
  // NAV-POSLLH before the first fix: 0° N, 0° E, and the largest possible error.
  expect(latestIn(ubxFrameOf(0x0102, Buffer.alloc(28).fill(0xff, 20)))).toBeUndefined();
});

itNeeds('data')('gets the same place from each kind of UBX message', () => {
  const frames = new UbxFramer().push(readFileSync(dataPath('samples/ubx/coldstart-rawx-sfrbx.ubx')));
  const places = [0x0101, 0x0102, 0x0107].map((wanted) => {
    const { type, payload } = frames.findLast(({ type }) => type === wanted);
    return latestIn(ubxFrameOf(type, payload));
  });
  for (const place of places) expect(distance(place, places[0])).toBeLessThan(5);
});

itNeeds('data')('finds a Septentrio in Leuven, where it is made', () => {
  const { latitudeRad, longitudeRad } = toGeodetic(latestIn(readFileSync(dataPath('samples/sbf/measepoch-nav.sbf'))));
  expect([latitudeRad / RAD_PER_DEG, longitudeRad / RAD_PER_DEG]).toEqual([
    expect.closeTo(50.85, 1),
    expect.closeTo(4.73, 1),
  ]);
});
