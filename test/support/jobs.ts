import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { settingsFrom } from '../../src/app/job-settings';
import { toEcef } from '../../src/gnss/geodesy';
import { JobCoordinates } from '../../src/survey/coordinates/job-coordinates';
import { DEFAULT_JOB_SETTINGS } from '../../src/survey/job';

/** Debian's proj-data, which proj-bin brings. */
export const projGrid = (name) => `/usr/share/proj/${name}`;

/** A grid file for `coordinatesOf`, which finds it by its path. */
export const gridAt = (path) => ({ name: basename(path), sha256: path });

/** A job's coordinates, from its settings as the API takes them. */
export const coordinatesOf = async (settings = {}) =>
  new JobCoordinates({ ...DEFAULT_JOB_SETTINGS, ...(await settingsFrom(settings)) }, ({ sha256 }) =>
    readFileSync(sha256),
  );

export const ecefAt = (latitudeDeg, longitudeDeg, heightM = 0) =>
  toEcef({ latitudeRad: (latitudeDeg * Math.PI) / 180, longitudeRad: (longitudeDeg * Math.PI) / 180, heightM });

/** What one of PROJ's or GDAL's programs prints. */
export const printed = (program, args, input = '') =>
  execFileSync(program, args, { input, encoding: 'utf8', stdio: 'pipe', env: { ...process.env, PROJ_NETWORK: 'OFF' } });

/** The numbers that `cs2cs` or `cct` gives for one position. */
export const converted = (program, args, values) =>
  printed(program, ['-d', '10', ...args], `${values.join(' ')}\n`)
    .trim()
    .split(/\s+/)
    .map(Number);

/** The largest difference between two lists of numbers. It is NaN, which passes no comparison, if one is missing. */
export const worst = (ours, theirs) => Math.max(...ours.map((value, index) => Math.abs(value - theirs[index])));
