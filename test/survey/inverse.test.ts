import { expect } from 'vitest';
import { JobCoordinates } from '../../src/survey/coordinates/job-coordinates';
import { findSystem } from '../../src/survey/coordinates/register';
import { FieldGrid } from '../../src/survey/field-grid';
import { inverse } from '../../src/survey/inverse';
import { DEFAULT_JOB_SETTINGS } from '../../src/survey/job';
import { printed } from '../support/jobs';
import { itNeeds } from '../support/needs';

const numbersFrom = (program, args, input) => printed(program, args, `${input}\n`).trim().split(/\s+/).map(Number);

itNeeds('cs2cs', 'geod')('agrees with geod on 18 km at the edge of a UTM zone, in any unit', async () => {
  const ends = ['-32.00 114.20', '-32.10 114.35'];
  const [azimuthDeg, , geodesicM] = numbersFrom(
    'geod',
    ['-I', '+ellps=WGS84', '-f', '%.8f', '-F', '%.5f'],
    ends.join(' '),
  );
  const placesAt = (heightM) =>
    ends.map((end) => {
      const [eastingM, northingM] = numbersFrom('cs2cs', ['-f', '%.5f', 'EPSG:4326', 'EPSG:32750'], end);
      return { eastingM, northingM, heightM };
    });
  const system = await findSystem('EPSG:32750');
  const grid = new FieldGrid(new JobCoordinates({ ...DEFAULT_JOB_SETTINGS, system, unit: 'us-ft' }));

  const level = inverse(...placesAt(undefined), grid);
  expect(level).toMatchObject({ groundM: expect.closeTo(geodesicM, 3), hasHeight: false, slopeM: undefined });
  expect(level.gridM - geodesicM).toBeGreaterThan(5);
  expect(Math.abs(level.bearings.trueDeg - azimuthDeg) * 3600).toBeLessThan(0.1);

  // The Earth's mean radius of curvature is 6369 km at this latitude. Its change with direction is under 0.5 ppm here.
  const high = inverse(...placesAt(1000), grid);
  expect(high.groundM / geodesicM).toBeCloseTo(1 + 1000 / 6_369_000, 6);
  expect(high.gridM / high.groundM).toBeCloseTo(high.combinedScale, 12);
  expect(inverse(placesAt(0)[0], placesAt(0)[0], grid)).toMatchObject({ gridM: 0, bearings: undefined });
});
