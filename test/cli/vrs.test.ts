import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fromEnu, localFrame, toGeodetic } from '../../src/gnss/geodesy';
import { fromCalendar } from '../../src/gnss/time';
import { add } from '../../src/gnss/vector';
import { convbin } from '../support/convbin';
import { simulate } from '../support/engine';
import { dataPath, itNeeds } from '../support/needs';
import { runTrigpoint, temporaryFolder } from '../support/programs';
import { scoreRtklib } from '../support/rtklib-rover';

const LBCH = [-2507798.7984, -4676369.6918, 3526890.8008];

/** Three hours keep the suite quick. docs/network.md has the figures of the whole day. */
const STARTS = process.env.TRIGPOINT_WHOLE_DAY ? 72 : 9;

describe('vrs', () => {
  itNeeds(
    'data',
    'convbin',
    'rnx2rtkp',
  )('lets RTKLIB fix LBCH from TORP and HOLP', async () => {
    const folder = temporaryFolder();
    const data = (name) => dataPath(`los-angeles/${name}`);
    const [corrections, rtcm, base] = ['corrections', 'vrs.rtcm3', 'vrs.obs'].map((name) => join(folder, name));
    const [antex, nav] = [dataPath('antennas/igs05.atx'), data('brdc2620.17n')];
    const options = ['--stations', data('stations.csv'), '--nav', nav, '--antex', antex, '--out', corrections];
    await runTrigpoint(['network', ...options, data('torp2620.17o'), data('holp2620.17o')]);
    const offset = fromEnu(localFrame(toGeodetic(LBCH)), { east: 70, north: 70, up: 0 });
    const baseEcef = add(LBCH, offset).map((metres) => Number(metres.toFixed(4)));
    const made = await runTrigpoint(['vrs', '--corrections', corrections, '--at', baseEcef.join(), '--out', rtcm]);
    expect(made).toMatchObject({ code: 0, stderr: expect.stringMatching(/^Made 2880 epochs .* km from/) });

    const converted = convbin('rtcm3', readFileSync(rtcm), ['-tr', '2017/09/19', '12:00:00']);
    expect(converted.obs).toContain(baseEcef.map((metres) => metres.toFixed(4).padStart(14)).join(''));
    expect(converted.nav.match(/^G\d\d 2017/gm).length).toBeGreaterThan(100);
    writeFileSync(base, converted.obs);
    const day = { from: fromCalendar(2017, 9, 19), starts: STARTS, windowS: 1200, intervalS: 30 };
    const run = { folder, antex, files: [data('lbch2620.17o'), base, nav], baseEcef, truthEcef: LBCH, ...day };
    const [dual, single] = ['l1+l2', 'l1'].map((frequency) => scoreRtklib({ ...run, frequency }));
    if (process.env.TRIGPOINT_WHOLE_DAY) console.table({ dual, single });
    expect(dual.wrong).toBe(0);
    expect(dual.fixedPercent).toBeGreaterThanOrEqual(97);
    expect(dual.upMm).toBeLessThan(20);
    expect(single.meanFixS).toBeLessThan(200);
  });

  it('refuses a wrong place or file in words, and writes nothing', async () => {
    const [corrections, other, out] = ['corrections', 'other', 'out'].map((name) => join(temporaryFolder(), name));
    const simulated = simulate(1, { warmUpS: 0 });
    writeFileSync(corrections, simulated.corrections);
    writeFileSync(other, simulated.receiver);
    const refusals = [
      [corrections, '48.8,2.6,160', 'X,Y,Z in Earth-centred metres'],
      [corrections, LBCH.join(), 'km from the nearest station'],
      [other, simulated.truth.join(), 'holds no Trigpoint corrections'],
    ];
    for (const [file, at, words] of refusals) {
      const result = await runTrigpoint(['vrs', '--corrections', file, '--at', at, '--out', out]);
      expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(words) });
    }
    expect(existsSync(out)).toBe(false);
  });
});
