import { expect, it } from 'vitest';
import { jobStatement } from '../../src/app/job-statement';
import { surveyStores } from '../../src/app/survey-stores';
import { coordinatesOf, ecefAt } from '../support/jobs';
import { positionAt } from '../support/points';
import { surveyDatabase } from '../support/survey-database';

function site() {
  const { database, add } = surveyDatabase();
  const warnings = async (settings, job = 'Site') =>
    jobStatement(surveyStores(database), job, await coordinatesOf(settings)).warnings;
  return { database, add, warnings };
}

it("warns a job in Japan's datum, or in another fixed frame, of a session with CLAS corrections", async () => {
  const { database, warnings } = site();
  expect(await warnings({ system: 'EPSG:6677' })).toEqual([]);
  database.prepare("UPDATE sessions SET frame = 'CLAS', started_unix_ms = ?").run(Date.UTC(2021, 2, 19));
  for (const system of ['EPSG:6677', 'EPSG:2451']) {
    expect(await warnings({ system })).toEqual([
      expect.stringContaining('CLAS positions are in the ITRF at epoch 2021.21'),
    ]);
  }
  expect(await warnings({ system: 'EPSG:32654' })).toEqual([]);
  expect(await warnings({ system: 'EPSG:6677' }, 'Another job')).toEqual([]);
});

it("warns of a point that is measured outside the system's zone", async () => {
  const { add, warnings } = site();
  add({ name: 'Berlin' }, { position: { ...positionAt(), ecef: ecefAt(52.5, 13.4) } });
  expect(await warnings({ system: 'EPSG:25833' })).toEqual([]);
  expect(await warnings({ system: 'EPSG:25832' })).toEqual([expect.stringMatching(/Berlin is about 9\d km outside/)]);
});
