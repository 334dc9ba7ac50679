import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { dataPath, itNeeds } from '../support/needs';
import { runTrigpoint, temporaryFolder } from '../support/programs';

itNeeds('data')('fault 17: converts an RTCM log without ephemerides only when given its date', async () => {
  const obs = join(temporaryFolder(), 'base.obs');
  const args = ['convert', '--obs', obs, dataPath('samples/ntrip/icy-plain.bin')];
  const undated = await runTrigpoint(args);
  expect([undated.code, existsSync(obs)]).toEqual([1, false]);
  expect(undated.stderr).toContain('--date');

  expect((await runTrigpoint([...args, '--date', '2017-07-05'])).code).toBe(0);
  const epochs = readFileSync(obs, 'latin1').match(/^>.{28}/gm);
  expect([epochs.length, epochs[0]]).toEqual([13, '> 2017 07 05 05 05 17.0000000']);
});
