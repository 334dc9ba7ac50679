import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { dataPath } from './needs';
import { runTrigpoint } from './programs';

export const GALWAY_ROVER = 'galway/rover-20181004-1237.ubx.gz';

/** The start of the still rover's log, unpacked. */
export const galwayRoverBytes = (length) => gunzipSync(readFileSync(dataPath(GALWAY_ROVER))).subarray(0, length);

/** Makes the corrections of station GLW1 with the built command line, and gives their path. */
export async function galwayCorrections(folder) {
  const out = join(folder, 'galway.corrections');
  const [stations, nav, observations] = ['stations.csv', 'glw1277m.18n', 'glw1277m.18o'].map((name) =>
    dataPath(`galway/${name}`),
  );
  const antex = dataPath('antennas/igs05.atx');
  const args = ['--stations', stations, '--nav', nav, '--antex', antex, '--out', out, observations];
  const { code, stderr } = await runTrigpoint(['network', ...args]);
  expect(code, stderr).toBe(0);
  return out;
}
