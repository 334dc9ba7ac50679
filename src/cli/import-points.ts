import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { addGridFile, MAX_GRID_BYTES, settingsFor } from '../app/job-settings';
import { applyImport, MAX_LIST_BYTES, planImport, requireNoProblems, type ImportChoices } from '../app/point-import';
import { surveyStores, type SurveyStores } from '../app/survey-stores';
import { InputError } from '../formats/input-error';
import { decodeText } from '../formats/text/encoding';
import { readWhole } from '../links/files';
import { inTransaction } from '../store/transaction';
import { frameNamed, FRAMES } from '../survey/coordinates/frames';
import { findSystem } from '../survey/coordinates/register';
import { statementOf } from '../survey/coordinates/statement';
import type { LinearUnit } from '../survey/coordinates/units';
import { SYSTEM_DATUM, type GridFile, type HeightModel, type JobSettings } from '../survey/job';
import { withDatabase } from './database';
import { say, warn } from './terminal';

export interface ImportFlags extends Omit<ImportChoices, 'order'> {
  readonly db: string;
  readonly format: ImportChoices['order'];
  readonly crs?: string;
  readonly unit?: LinearUnit;
  readonly heights?: string;
  readonly frame?: string;
  readonly epoch?: number;
  readonly shiftGrid?: string;
}

type ListFile = Parameters<typeof planImport>[0];

const MAX_PRJ_BYTES = 2 ** 20;

function frameName(text: string): string {
  const name = text === SYSTEM_DATUM ? text : frameNamed(text)?.name;
  if (name) return name;
  throw new InputError(
    `There is no frame "${text}". Choose ${SYSTEM_DATUM}, ${FRAMES.map(({ name }) => name).join(', ')}.`,
  );
}

const systemText = (crs: string): string =>
  /\.(prj|wkt)$/i.test(crs) || existsSync(crs) ? decodeText(readWhole(crs, MAX_PRJ_BYTES)) : crs;

/** The settings that the flags ask for. A job that has a system keeps its settings, and they have to agree. */
async function chosenSettings({ jobs }: SurveyStores, flags: ImportFlags): Promise<JobSettings> {
  const { job, crs, unit, heights, frame, epoch, shiftGrid } = flags;
  const before = crs === undefined ? jobs.settings(jobs.spelling(job, 'Give --crs to create it.')) : jobs.settings(job);
  if (crs === undefined && !before.system)
    throw new InputError(`The job "${job}" has no coordinate system. Give --crs.`);
  const system = crs === undefined ? undefined : await findSystem(systemText(crs));
  const start = system && !before.system ? { ...before, ...settingsFor(system) } : before;

  const gridFile = (kind: 'geoid' | 'shift', path: string): Promise<GridFile> =>
    addGridFile(jobs.grids, kind, basename(path), readWhole(path, MAX_GRID_BYTES));
  const heightModel = async (text: string): Promise<HeightModel> => {
    const kind = text.toLowerCase();
    if (kind === 'ellipsoidal' || kind === 'egm96') return { kind };
    if (!existsSync(text))
      throw new InputError(`--heights takes ellipsoidal, egm96 or a geoid file, and there is no file ${text}.`);
    return { kind: 'geoid', file: await gridFile('geoid', text) };
  };
  const after: JobSettings = {
    ...start,
    unit: unit ?? start.unit,
    heights: heights === undefined ? start.heights : await heightModel(heights),
    frame: { name: frame === undefined ? start.frame.name : frameName(frame), epoch: epoch ?? start.frame.epoch },
    shiftGrid: shiftGrid === undefined ? start.shiftGrid : await gridFile('shift', shiftGrid),
  };
  const isOtherSystem =
    system && (system.definition !== after.system?.definition || system.datum !== after.system.datum);
  const differs = (['unit', 'heights', 'frame', 'shiftGrid'] as const).some(
    (key) => JSON.stringify(after[key]) !== JSON.stringify(before[key]),
  );
  if (before.system && (isOtherSystem || differs)) {
    throw new InputError(
      `The job "${job}" is already in ${jobs.coordinates(job).description}. Leave out the flags that say otherwise, or change it on the Job screen.`,
    );
  }
  return after;
}

async function importInto(stores: SurveyStores, file: ListFile, flags: ImportFlags & ImportChoices): Promise<void> {
  const { database, jobs, knownPoints } = stores;
  const settings = await chosenSettings(stores, flags);
  const coordinates = jobs.coordinatesFor(settings);
  const isNew = !jobs.settings(flags.job).system;
  const plan = planImport(file, flags, coordinates, knownPoints.list(flags.job));
  requireNoProblems(plan);
  const said = inTransaction(database, () => {
    if (!jobs.find(flags.job)) jobs.create(flags.job, settings, Date.now());
    else if (isNew) jobs.change(flags.job, settings, Date.now());
    return applyImport(knownPoints, plan, flags);
  });
  say(`${said} The job is in ${coordinates.description}.`);
  if (isNew) {
    const { transformation, refusal, warnings } = statementOf(coordinates);
    transformation.forEach(say);
    if (refusal) warn(refusal);
    warnings.forEach(warn);
  }
  plan.warnings.forEach(warn);
}

export async function importPoints(path: string, flags: ImportFlags): Promise<void> {
  const file = { name: path, bytes: readWhole(path, MAX_LIST_BYTES) };
  if (flags.crs === undefined && !existsSync(flags.db)) {
    throw new InputError(`The database ${flags.db} does not exist. Give --crs to create it and the job.`);
  }
  const choices = { ...flags, order: flags.format };
  await withDatabase(flags.db, (database) => importInto(surveyStores(database), file, choices), { mustExist: false });
}
