import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { RinexConversion } from '../../../src/formats/rinex/convert';
import { distance } from '../../../src/gnss/vector';
import { msmStream, positionFrame, santoDomingo } from '../../support/base-and-rover';
import { dataBytes } from '../../support/bytes';
import { expectSameEphemeris, navRecords, obsRecords, recordName } from '../../support/convbin';
import { at, decodeGnss, differences } from '../../support/decoded';
import { itNeeds } from '../../support/needs';

function convert(bytes, options = {}) {
  const conversion = new RinexConversion(() => [bytes], { sourceName: 'log', ...options });
  return { obs: [...conversion.observations()].join(''), nav: [...conversion.navigation()].join('') };
}

const flagsOf = (epochs) =>
  epochs.map(({ satellites }) =>
    satellites
      .flatMap(({ satellite, signals }) =>
        signals
          .filter((each) => each.phaseCycles)
          .map((each) => [satellite, each.code, each.lostLock, each.halfCycleUnresolved].join()),
      )
      .sort(),
  );

for (const path of ['ubx/f9p-rawx-sfrbx-hiroshima.ubx', 'sbf/measepoch-nav.sbf', 'rtcm3/msm7-ephemerides.rtcm3']) {
  itNeeds('data')(`writes ${path} as RINEX that reads back with nothing lost`, () => {
    const bytes = dataBytes(`samples/${path}`);
    const [original, { obs, nav }] = [decodeGnss(bytes), convert(bytes)];
    const { compared, differing, extra } = differences(original.epochs, obsRecords(obs));
    expect([compared > 3000, differing, extra]).toEqual([true, [], []]);
    const back = decodeGnss(Buffer.from(obs));
    expect([back.warnings, flagsOf(back.epochs)]).toEqual([[], flagsOf(original.epochs)]);

    const names = new Map(original.ephemerides.map((each) => [recordName(each), each]));
    for (const record of navRecords(nav)) expectSameEphemeris(names.get(recordName(record)), record);
    expect(decodeGnss(Buffer.from(nav)).ephemerides.map(recordName)).toEqual([...names.keys()]);
  });
}

itNeeds('data', 'rnx2rtkp')("writes files from which RTKLIB finds a station's position with each system", () => {
  const bytes = dataBytes('samples/rtcm3/msm7-ephemerides.rtcm3');
  const { obs, nav } = convert(bytes);
  const folder = mkdtempSync(join(tmpdir(), 'trigpoint-convert-'));
  try {
    writeFileSync(join(folder, 'a.obs'), obs);
    writeFileSync(join(folder, 'a.nav'), nav);
    for (const system of 'GREC') {
      execFileSync('rnx2rtkp', ['-p', '0', '-e', '-sys', system, '-o', 'pos', 'a.obs', 'a.nav'], {
        cwd: folder,
        stdio: 'ignore',
      });
      const last = readFileSync(join(folder, 'pos'), 'latin1').trim().split('\n').at(-1).split(/ +/);
      // RTKLIB is given no model of the atmosphere.
      expect(distance(last.slice(2, 5).map(Number), decodeGnss(bytes).receivers[0].markerEcef), system).toBeLessThan(
        50,
      );
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
});

itNeeds('data')(
  "faults 16 and 18: writes a station's move as an event that is no epoch, and reads no zero as a value",
  () => {
    const { base, baseEcef } = santoDomingo();
    const stream = msmStream(base.slice(0, 4), (index) =>
      positionFrame([baseEcef[0] + (index >> 1), ...baseEcef.slice(1)]),
    );
    const { obs } = convert(stream, { near: at('2022-02-25'), receiver: { markerName: 'Bóveda\n> 2' } });
    const { epochs, receivers } = decodeGnss(Buffer.from(obs.replace(/^(G\d\d).{14}/gm, `$1${'0.000'.padStart(14)}`)));
    expect([epochs.length, receivers[0].markerName]).toEqual([4, 'Boveda?> 2']);
    expect(receivers.map(({ markerEcef }) => Math.round(markerEcef[0] - baseEcef[0]) + 0)).toEqual([0, 1]);
    const gps = epochs[0].satellites.filter(({ satellite }) => satellite[0] === 'G');
    expect(new Set(gps.map(({ signals }) => signals.find(({ code }) => code === '1C').pseudorangeM))).toEqual(
      new Set([undefined]),
    );
  },
);
