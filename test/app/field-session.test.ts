import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openBackEnd } from '../../src/app/back-end';
import { temporaryFolder, until } from '../support/programs';

/** The demo's first corrected epochs, by their time. It gives the same data in every run. */
async function demoHeights(prepare) {
  const backEnd = openBackEnd(join(temporaryFolder(), 'demo.db'));
  const heightsM = new Map();
  backEnd.subscribe(({ live }) => {
    if (['float', 'fixed'].includes(live?.epoch?.status))
      heightsM.set(live.epoch.timeGps, live.epoch.mark.ellipsoidalHeightM);
  });
  await prepare(backEnd);
  await backEnd.call('startDemo');
  await until(() => heightsM.size >= 3);
  const [{ settings }] = (await backEnd.call('listSessions')).result;
  await backEnd.close();
  return { heightsM, settings };
}

it('gives the engine the antenna but not the pole, and takes each off once', async () => {
  const [bare, mounted] = await Promise.all([
    demoHeights(() => undefined),
    demoHeights(async ({ call }) => {
      await call('setAntenna', { kind: 'typed', firstBandUpM: 0.2, secondBandUpM: 0.2 });
      await call('setPreferences', { poleHeightM: 1.8 });
    }),
  ]);
  expect(mounted.settings).toMatchObject({ antennaType: 'Typed offsets', antennaHeightM: 0 });
  const time = [...bare.heightsM.keys()].find((time) => mounted.heightsM.has(time));
  expect(bare.heightsM.get(time) - mounted.heightsM.get(time)).toBeCloseTo(2, 2);
});
