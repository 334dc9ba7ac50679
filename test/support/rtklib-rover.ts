import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { localFrame, toEnu, toGeodetic } from '../../src/gnss/geodesy';
import { addSeconds, formatGpsTime, parseGpsTime } from '../../src/gnss/time';
import { subtract } from '../../src/gnss/vector';

const settings = (frequency, antex) => ({
  'pos1-posmode': 'kinematic',
  'pos1-frequency': frequency,
  'pos1-navsys': 1,
  'pos1-elmask': 15,
  'pos1-ionoopt': 'brdc',
  'pos1-tropopt': 'saas',
  'pos1-posopt2': 'on',
  'pos2-armode': 'continuous',
  'pos2-arthres': 3,
  'out-solformat': 'xyz',
  'out-timeform': 'hms',
  'out-outhead': 'off',
  'ant1-anttype': '*',
  'ant2-anttype': '*',
  'file-rcvantfile': antex,
});

/** RTKLIB as a GPS rover on one base, cold-started `starts` times, scored against the rover's known position. */
export function scoreRtklib({
  folder,
  frequency,
  antex,
  files,
  baseEcef,
  truthEcef,
  from,
  starts,
  windowS,
  intervalS,
}) {
  const config = join(folder, 'rtklib.conf');
  const lines = Object.entries(settings(frequency, antex)).map(([name, value]) => `${name}=${value}\n`);
  writeFileSync(config, lines.join(''));
  const frame = localFrame(toGeodetic(truthEcef));
  const stamp = (time) => formatGpsTime(addSeconds(time, -0.5)).replaceAll('-', '/').split('T');
  const windows = Array.from({ length: starts }, (_, k) => {
    const open = addSeconds(from, k * windowS);
    const span = ['-ts', ...stamp(open), '-te', ...stamp(open + windowS)];
    const args = ['-k', config, ...span, '-r', ...baseEcef.map(String), ...files];
    const output = execFileSync('rnx2rtkp', args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });
    return output.split('\n').flatMap((line) => {
      const [date, clock, x, y, z, quality] = line.trim().split(/\s+/);
      if (quality !== '1') return [];
      const { east, north, up } = toEnu(frame, subtract([x, y, z].map(Number), truthEcef));
      const acrossM = Math.hypot(east, north);
      const afterS = parseGpsTime(`${date.replaceAll('/', '-')}T${clock}`) - open;
      return { afterS, acrossM, upM: up, right: acrossM <= 0.1 && Math.abs(up) <= 0.2 };
    });
  });
  const right = windows.flat().filter((fix) => fix.right);
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
  const rmsMm = (part) => 1000 * Math.sqrt(mean(right.map((fix) => fix[part] ** 2)));
  return {
    fixedPercent: (100 * right.length * intervalS) / (starts * windowS),
    wrong: windows.flat().length - right.length,
    meanFixS: mean(windows.map((fixes) => fixes.find((fix) => fix.right)?.afterS ?? windowS)),
    acrossMm: rmsMm('acrossM'),
    upMm: rmsMm('upM'),
  };
}
