import { describe, expect, it } from 'vitest';
import { nmeaSentence } from '../../../src/formats/nmea-output';
import { ggaPosition, GgaReader } from '../../../src/formats/ntrip/gga-reader';
import { toGeodetic } from '../../../src/gnss/geodesy';

// The example that descriptions of NMEA 0183 use: 48° 07.038′ N, 11° 31′ E, 545.4 m above a geoid at 46.9 m.
const MUNICH = '$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47';

function placeOf(positionEcef) {
  const { latitudeRad, longitudeRad, heightM } = toGeodetic(positionEcef);
  return [...[latitudeRad, longitudeRad].map((radians) => ((radians * 180) / Math.PI).toFixed(4)), heightM.toFixed(1)];
}

describe("a rover's GGA", () => {
  it('is found wherever it is cut, among other sentences', () => {
    const bytes = Buffer.from(`$GPGSV,1,1,00*79\r\n${MUNICH}\r\n`);
    for (let cut = 0; cut <= bytes.length; cut++) {
      const reader = new GgaReader();
      const found = [bytes.subarray(0, cut), bytes.subarray(cut)].map((part) => reader.push(part)).filter(Boolean);
      expect(found.map(placeOf)).toEqual([['48.1173', '11.5167', '592.3']]);
    }
  });

  it('has signs in the south and west, and may be long', () => {
    const line = nmeaSentence(
      'GNGGA,120000.00,3330.000000000,S,07045.000000000,W,4,12,0.6,500.0000,M,,M,1.0,0000'.split(','),
    );
    expect(placeOf(ggaPosition(line))).toEqual(['-33.5000', '-70.7500', '500.0']);
  });

  it('is ignored when damaged or without a position', () => {
    const bodies = [
      'GPGGA,1,,,,,0,00,99.9,,,,,,',
      'GPGGA,1,0000.0,N,00000.0,E,1,00,1,0,M,0,M,,',
      'GPGGA,1,9100.0,N,01100.0,E,1',
    ];
    const lines = [MUNICH.replace('4807', '4808'), ...bodies.map((body) => nmeaSentence([body]))];
    expect(lines.map(ggaPosition)).toEqual(lines.map(() => undefined));
  });
});
