import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { distance } from '../../src/gnss/vector';
import { openApi, upload } from '../support/back-end';
import { galwayCorrections } from '../support/galway';
import { dataPath, itNeeds } from '../support/needs';
import { GALWAY_ROVER_ECEF, storeOfflineSession } from '../support/offline-day';
import { temporaryFolder, until } from '../support/programs';

function offlineDay() {
  const folder = temporaryFolder();
  const path = join(folder, 'survey.db');
  const sessionId = storeOfflineSession(path, { points: { P1: 40, P2: 10 } });
  const api = openApi(path);
  const start = (request) => api.startReprocessing({ sessionId, settings: {}, navigation: [], ...request });
  async function solve(request) {
    const id = await start(request);
    await until(async () => (await api.reprocessingState({ id })).state !== 'running');
    return { id, ...(await api.reprocessingState({ id })) };
  }
  const errorM = async ({ id }) =>
    distance((await api.describePoint({ id })).point.measurement.position.ecef, GALWAY_ROVER_ECEF);
  return { folder, api, start, solve, errorM };
}

itNeeds('data')('fixes real points that were taken with no internet, only once accepted, and undoably', async () => {
  const { folder, api, solve, errorM } = offlineDay();
  const corrections = await upload(api, await galwayCorrections(folder));
  const { id, result } = await solve({ corrections });
  const [first, second] = result.moves;
  expect(result.moves).toMatchObject([
    { name: 'P1', before: { status: 'single' }, after: { status: 'fixed', epochs: 5 }, doubt: undefined },
    { name: 'P2', before: { status: 'single' }, after: { status: 'fixed', epochs: 5 }, doubt: undefined },
  ]);
  const beforeM = await errorM(first);
  expect(beforeM).toBeGreaterThan(0.3);
  expect(Math.hypot(...Object.values(first.shiftM))).toBeCloseTo(beforeM, 1);

  const [change] = await api.acceptReprocessing({ id, pointIds: [first.id] });
  expect(await errorM(first)).toBeLessThan(0.03);
  expect(await errorM(second)).toBeGreaterThan(0.3);

  // Other settings reach the engine, and a result that is not fixed is not recommended.
  const ppp = await solve({ corrections, settings: { mode: 'ppp' } });
  expect(ppp.result.moves[0]).toMatchObject({
    before: { status: 'fixed' },
    after: { status: 'float' },
    doubt: 'It is not fixed.',
  });
  await expect(api.acceptReprocessing({ id, pointIds: [second.id] })).rejects.toThrow('Another reprocessing');

  await api.undoChange(change);
  expect(await errorM(first)).toBe(beforeM);
});

itNeeds('data')("says why it cannot solve, in the user's names for the files, and can be stopped", async () => {
  const { folder, api, start, solve } = offlineDay();
  expect((await solve({})).why).toContain('No corrections arrived in this session.');
  writeFileSync(join(folder, 'notes $&.txt'), 'Bring the spare battery.\n');
  const notes = await upload(api, join(folder, 'notes $&.txt'));
  expect((await solve({ corrections: notes })).why).toContain('notes $&.txt');
  const observations = await upload(api, dataPath('galway/glw1277m.18o'));
  expect((await solve({ corrections: notes, navigation: [observations] })).why).toBe(
    'glw1277m.18o holds observations, but a navigation file is needed.',
  );

  const id = await start({ corrections: notes });
  await api.cancelReprocessing({ id });
  expect(await api.reprocessingState({ id })).toEqual({ state: 'cancelled' });
  await expect(api.acceptReprocessing({ id, pointIds: [] })).rejects.toThrow('no result');
});

itNeeds('data')("solves against a base's RINEX, and follows the position that is given for the base", async () => {
  const { api, solve, errorM } = offlineDay();
  const [corrections, nav, antex] = await Promise.all(
    ['galway/glw1277m.18o', 'galway/glw1277m.18n', 'antennas/igs05.atx'].map((name) => upload(api, dataPath(name))),
  );
  const bare = await solve({ corrections, navigation: [nav] });
  expect(bare.result.notices).toContainEqual(expect.stringContaining('Without an ANTEX file, heights are off'));

  const { id, result } = await solve({ corrections, navigation: [nav], antex });
  await api.acceptReprocessing({ id, pointIds: result.moves.map((move) => move.id) });
  for (const move of result.moves) expect(await errorM(move)).toBeLessThan(0.03);

  // Half a metre along Z from the published position.
  const baseEcef = [3774050.9626, -601852.6734, 5089350.8688];
  const [moved] = (await solve({ corrections, navigation: [nav], antex, settings: { baseEcef } })).result.moves;
  expect(distance(moved.reprocessed.position.ecef, GALWAY_ROVER_ECEF.with(2, GALWAY_ROVER_ECEF[2] + 0.5))).toBeLessThan(
    0.03,
  );
  expect(moved.doubt).toContain('The two fixes differ');
  await expect(solve({ corrections, settings: { baseEcef: [53.3, -9.1, 60] } })).rejects.toThrow(
    "from the Earth's centre",
  );
});
