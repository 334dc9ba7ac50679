// From what the user chose to the settings that are stored.
import { gridToKeep } from '../formats/grids/grid-file';
import type { GridFileStore } from '../store/grid-files';
import { isOwnDatum, usualFrame } from '../survey/coordinates/frame-path';
import { frameNamed } from '../survey/coordinates/frames';
import { Projection } from '../survey/coordinates/projection';
import { findSystem } from '../survey/coordinates/register';
import {
  SYSTEM_DATUM,
  type CoordinateSystem,
  type CorrectionsFrame,
  type GridFile,
  type JobSettings,
} from '../survey/job';
import type { SettingsChanges } from './api/job-fields';

export { MAX_GRID_BYTES } from '../formats/grids/gtx';

/** The corrections stay what they were, so "the system's own datum" must not come to mean another. */
function frameAfter(system: CoordinateSystem, before: JobSettings | undefined): CorrectionsFrame {
  if (before && before.frame.name !== SYSTEM_DATUM) return before.frame;
  const earlier = frameNamed(before?.system?.datum)?.name;
  const usual = usualFrame(system, new Projection(system.definition, system.name).ellipsoid);
  return { ...before?.frame, name: earlier && !isOwnDatum(earlier, system) ? earlier : usual.name };
}

/** The unit and frame that go with a system until the user says otherwise. */
export const settingsFor = (
  system: CoordinateSystem,
  before?: JobSettings,
): Required<Pick<JobSettings, 'system' | 'unit' | 'frame'>> => ({
  system,
  unit: system.unit,
  frame: frameAfter(system, before),
});

export async function settingsFrom(
  { system, ...others }: SettingsChanges,
  before?: JobSettings,
): Promise<Partial<JobSettings>> {
  const given = Object.entries(others).filter(([, value]) => value !== undefined);
  const changes = Object.fromEntries(given.map(([setting, value]) => [setting, value ?? undefined]));
  if (system === undefined) return changes;
  return { ...(system ? settingsFor(await findSystem(system), before) : { system: undefined }), ...changes };
}

/** Checks a grid file and keeps it in the database. */
export async function addGridFile(
  grids: GridFileStore,
  kind: 'geoid' | 'shift',
  name: string,
  bytes: Uint8Array,
): Promise<GridFile> {
  return grids.add(name, await gridToKeep(kind, bytes, name));
}
