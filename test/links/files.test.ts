import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { InputError } from '../../src/formats/input-error';
import * as files from '../../src/links/files';
import { dataPath, itNeeds } from '../support/needs';

const folder = mkdtempSync(join(tmpdir(), 'trigpoint-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe('files', () => {
  it('gives chunks that stay as they were', () => {
    const bytes = Buffer.from(Array.from({ length: 200_000 }, (_, index) => index % 251));
    writeFileSync(join(folder, 'long'), bytes);
    expect(Buffer.concat([...files.fileChunks(join(folder, 'long'))]).equals(bytes)).toBe(true);
  });

  it.each([
    [join(folder, 'absent'), 'does not exist'],
    [join(folder, 'empty'), 'is empty'],
    [folder, 'is a folder, not a file'],
  ])('says why a path cannot be read (%#)', (path, cause) => {
    writeFileSync(join(folder, 'empty'), '');
    expect(() => [...files.fileChunks(path)]).toThrow(new InputError(`${path} ${cause}.`));
  });

  itNeeds('data')('reads each kind of file, and refuses one given for another', () => {
    const navigation = ['galway/glw1277m.18n', 'galway/glw1277m.18g'].map(dataPath);
    const orbits = dataPath('basque/IGS0OPSFIN_20261200945_02H30M_15M_ORB.SP3');
    const kinds = new Set(files.readEphemerides(navigation, expect.unreachable).map(({ kind }) => kind));
    expect([...kinds]).toEqual(['kepler', 'glonass']);
    expect(files.readPreciseOrbits(orbits)).toHaveLength(11);
    expect(files.readStationsFile(dataPath('galway/stations.csv'))[0].name).toBe('GLW1');

    const observations = [dataPath('paris/ct54021v.18o')];
    expect(() => files.readEphemerides(observations, expect.unreachable)).toThrow(/a navigation file is needed/);
    expect(() => files.readAntennas(navigation[0])).toThrow(/ANTEX antenna file: it is a RINEX navigation file/);
    expect(() => files.readOceanLoading(orbits)).toThrow(/BLQ ocean loading file: it is an SP3 orbit file/);
  });
});
