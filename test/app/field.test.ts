import { expect, it } from 'vitest';
import { markOf } from '../../src/survey/point';
import { DEMO_ANTENNA, demoSite, knownAt } from '../support/demo-site';
import { simulatedField } from '../support/simulated-field';

/** The simulated fix is good to a centimetre or two. */
const about = (value) => expect.toSatisfy((got) => Math.abs(got - value) < 0.04, `about ${value}`);
const heightOf = (point) => markOf(point).ellipsoidalHeightM;

it('takes the pole off once: on the screen, in a check, in the stored point and after a correction (fault 25)', async () => {
  const field = await simulatedField({ path: demoSite([knownAt('CP1', 'control', 0, 0, -2)]) });
  const [control] = await field.call('listKnownPlaces', { job: 'Demo' });
  await field.call('setPreferences', { poleHeightM: 1.8 });
  await field.call('aim', { kind: 'check', target: { kind: 'point', id: control.id } });
  const { rover, errand } = await field.ready();
  expect(rover).toMatchObject({ eastingM: about(DEMO_ANTENNA.eastingM), heightM: about(24 - 1.8) });
  expect(errand.way.guidance).toMatchObject({ upM: about(0.2), horizontalOk: true, ok: false });

  const check = await field.measure({ name: 'CHK', poleHeightM: 1.8, aimed: true });
  expect(heightOf(check)).toEqual(about(24 - 1.8));
  expect(check.purpose).toMatchObject({ kind: 'check', target: { point: { name: 'CP1' } }, seen: { upM: about(0.2) } });

  field.workspace.points.correct(check.id, { ...check, poleHeightM: 2 }, 0);
  const [{ verdict, purpose }] = await field.call('describeShots', { job: 'Demo', ids: [check.id] });
  expect(verdict).toMatchObject({ upM: expect.closeTo(purpose.seen.upM - 0.2, 6), ok: true });
  expect(await field.call('suggestLabel', { job: 'Demo' })).toMatchObject({ name: 'P1' });

  // A target that has gone cannot be staked, and its check keeps what was seen.
  await field.call('setKnownPointsDeleted', { ids: [control.id], deleted: true });
  expect((await field.step()).errand.way.why).toContain('CP1 is no longer in the job');
  await expect(field.begin({ name: 'X', aimed: true })).rejects.toThrow('CP1 is no longer in the job');
  expect((await field.call('describeShots', { job: 'Demo', ids: [check.id] }))[0].verdict.upM).toBe(purpose.seen.upM);
});

it('compares re-occupations, and combines those that agree, in a job with no coordinate system', async () => {
  const field = await simulatedField({ job: 'Site' });
  await field.ready();
  const first = await field.measure({ name: 'P1' });
  expect(await field.begin({ name: 'p1' })).toEqual({ started: false, freeName: 'p2', canReoccupy: true });

  field.carry({ up: 0.5 });
  await field.ready();
  const agrees = await field.measure({ name: 'P1', poleHeightM: 0.5, reoccupy: true });
  const differs = await field.measure({ name: 'P1', poleHeightM: 0.2, reoccupy: true });
  expect(agrees).toMatchObject({ name: 'P1-R1', purpose: { combined: true, seen: { upM: about(0) } } });
  expect(differs).toMatchObject({ name: 'P1-R2', purpose: { combined: false, seen: { upM: about(0.3) } } });
  expect(field.workspace.points.get(first.id).reoccupations).toEqual([agrees]);

  field.carry({ east: 3, north: 4 });
  await field.ready();
  const second = await field.measure({ name: 'P2' });
  const line = await field.call('inverse', { job: 'Site', fromId: first.id, toId: second.id });
  expect(line).toMatchObject({ groundM: about(5), upM: about(0.5) });
  expect(line.bearings.trueDeg).toBeCloseTo(36.87, 0);
});

it('says when a measurement moves or loses its fix, and stores an uncorrected point only on request', async () => {
  const field = await simulatedField();
  await field.ready();
  await field.begin({ name: 'P1', epochs: 5 });
  await field.step();
  field.carry({ east: 0.2 });
  const moved = await field.stepUntil(({ measuring }) => measuring.state === 'failed');
  expect(moved.measuring.why).toMatch(/moved 0\.(19|20|21) m sideways/);

  await field.ready();
  await field.begin({ name: 'P1', epochs: 100 });
  await field.step();
  field.corrected = false;
  const lost = await field.stepUntil(({ word }) => word === 'SINGLE', 19);
  expect(lost).toMatchObject({
    measuring: { state: 'waiting-for-fix' },
    reason: 'The corrections have stopped coming.',
  });
  await field.call('cancelMeasurement');
  await expect(field.begin({ name: 'P1' })).rejects.toThrow('not fixed');
  expect(field.workspace.points.count({ job: 'Demo' })).toBe(0);

  const { measurement } = await field.measure({ name: 'P1', epochs: 4, anyway: true });
  expect(measurement).toMatchObject({ status: 'single', epochs: 4, sessionId: field.seen.sessionId });
  expect(measurement.until - measurement.from).toBeCloseTo(3, 1);
  expect(await field.begin({ name: 'P1' })).toMatchObject({ started: false, canReoccupy: false });
});

it("refuses a fix that is outside the job's tolerance", async () => {
  const field = await simulatedField();
  await field.ready();
  const tolerances = { ...field.workspace.jobs.settings('Demo').tolerances, verticalM: 0.001 };
  await field.call('changeJob', { job: 'Demo', settings: { tolerances } });
  expect(await field.step()).toMatchObject({ word: 'FIXED', tone: 'caution', canMeasure: false, verticalOk: false });
  await expect(field.begin({ name: 'P1' })).rejects.toThrow("outside the job's tolerance");
});

it('holds a point that a full disk refused, says so, and stores it once there is room', async () => {
  const field = await simulatedField();
  await field.ready();
  // SQLite itself reports a full disk at this limit. The note is too long for any page that is part used.
  const shot = { name: 'P1', note: '€'.repeat(2000), epochs: 1 };
  const pages = () => field.database.pragma('page_count', { simple: true });
  const { points } = field.workspace;
  const add = points.add.bind(points);
  points.add = (...point) => {
    points.add = add;
    field.database.pragma(`max_page_count = ${pages()}`);
    return add(...point);
  };
  await expect(field.measure(shot)).rejects.toThrow(/The disk that holds .*field\.db is full/);
  expect(field.seen.measuring.state).toBe('unsaved');
  await expect(field.begin({ name: 'P2' })).rejects.toThrow('P1 is not saved yet');

  const stopped = await field.stepUntil(({ end }) => end);
  expect(stopped).toMatchObject({
    word: 'STOPPED',
    reason: expect.stringContaining('is full'),
    measuring: { state: 'unsaved' },
  });
  field.database.pragma(`max_page_count = ${2 * pages()}`);
  await field.call('saveMeasurement');
  expect(points.get(field.seen.measuring.pointId).note).toBe(shot.note);
  expect(field.database.pragma('integrity_check', { simple: true })).toBe('ok');
});

it('warns when a static antenna is carried away, and never shows the old mark as fixed (fault 23)', async () => {
  const field = await simulatedField({ engine: { motion: 'static' } });
  await field.ready();
  const { rover: atRest, warning } = await field.stepUntil(({ epoch }) => epoch.elapsedS > 20);
  expect(warning).toBeUndefined();
  await field.begin({ name: 'P1', epochs: 30 });
  await field.step();

  const screens = [];
  for (let second = 1; second <= 15; second++) {
    if (second <= 5) field.carry({ north: 0.4 });
    const seen = await field.step();
    screens.push(seen);
    if (seen.word === 'FIXED')
      expect(seen.rover.northingM - atRest.northingM).toEqual(about(0.4 * Math.min(second, 5)));
  }
  expect(screens[0].warning).toContain('The antenna moved');
  expect((await field.ready()).rover.northingM - atRest.northingM).toEqual(about(2));
  expect(field.seen.measuring).toMatchObject({ state: 'failed', why: expect.stringContaining('moved') });
});
