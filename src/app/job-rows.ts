import { setImmediate } from 'node:timers/promises';
import { toUnixMs } from '../gnss/time';
import type { FixStatus } from '../rover/solution';
import { bookmarkOf, NO_BOOKMARK, pointNews } from '../store/point-news';
import { derive } from '../survey/coordinates/derived';
import type { JobCoordinates } from '../survey/coordinates/job-coordinates';
import { differences, type Place } from '../survey/plane';
import { markOf, precisionOf, type Label, type Point } from '../survey/point';
import { calibrationFlag, purposeWords, qualityFlags, verdictFlag, type Flag } from '../survey/point-flags';
import type { Workspace } from './workspace';

/** A point as the office's table shows it. */
export interface TableRow extends Label {
  readonly id: string;
  readonly sessionId: string;
  readonly state: 'in-job' | 'replaced' | 'deleted';
  /** In the job's unit, or degrees of latitude and longitude if it has no system. Absent where the job refuses. */
  readonly northing?: number;
  readonly easting?: number;
  readonly height?: number;
  readonly status: FixStatus;
  readonly horizontalSdM: number;
  readonly verticalSdM: number;
  readonly poleHeightM: number;
  /** By the satellites' clock. */
  readonly measuredUnixMs: number;
  readonly simulated: boolean;
  readonly flags: readonly Flag[];
  /** Worth knowing, but no fault. */
  readonly remarks: readonly string[];
}

export type RowStores = Pick<Workspace, 'database' | 'jobs' | 'points' | 'places'>;

/** A live session gets its turn after this many points. */
const SLICE = 500;

function placeOf(
  point: Point,
  coordinates: JobCoordinates,
): Pick<TableRow, 'northing' | 'easting' | 'height' | 'flags'> {
  const { ecef, latitudeDeg, longitudeDeg } = markOf(point);
  const place = coordinates.settings.system
    ? coordinates.toGrid(ecef)
    : { northing: latitudeDeg, easting: longitudeDeg, ...coordinates.heightOf(ecef) };
  if (!place.ok) return { flags: [{ word: 'No coordinates', why: place.why }] };
  return { northing: place.northing, easting: place.easting, height: place.height, flags: [] };
}

function rowOf(point: Point, coordinates: JobCoordinates, isEdited: boolean, shotFlags: readonly Flag[]): TableRow {
  const { id, name, code, note, poleHeightM, purpose, reoccupations, measurement } = point;
  const { sessionId, status, simulated, from } = measurement;
  const sdM = precisionOf(point);
  const { northing, easting, height, flags } = placeOf(point, coordinates);
  const remarks = [
    purpose && `${purposeWords(purpose)}${purpose.combined ? ', combined' : ''}`,
    reoccupations && `Mean of ${reoccupations.length + 1}`,
    point.asMeasured && 'Reprocessed',
    isEdited && 'Edited',
    !point.antenna && 'No antenna',
  ];
  return {
    id,
    sessionId,
    state: point.deleted ? 'deleted' : point.replaced ? 'replaced' : 'in-job',
    name,
    code,
    note,
    northing,
    easting,
    height,
    status,
    horizontalSdM: Math.hypot(sdM.east, sdM.north),
    verticalSdM: sdM.up,
    poleHeightM,
    measuredUnixMs: toUnixMs(from),
    simulated,
    flags: [
      ...qualityFlags(point, coordinates.settings),
      ...shotFlags.toSorted((a, b) => a.word.localeCompare(b.word)),
      ...flags,
    ],
    remarks: remarks.filter((remark) => typeof remark === 'string'),
  };
}

/** The rows of one job under one set of settings. Only what has changed is derived again. */
export class JobRows {
  /** A new array whenever a row has changed. */
  all: readonly TableRow[] = [];
  private readonly rows = new Map<string, TableRow>();
  private readonly edited = new Set<string>();
  /** Checks, stakes and re-occupations, whose rows depend on other points. */
  private readonly shots = new Map<string, Point>();
  private bookmark = NO_BOOKMARK;

  constructor(
    private readonly stores: RowStores,
    readonly job: string,
    readonly coordinates: JobCoordinates,
  ) {}

  get(id: string): TableRow | undefined {
    return this.rows.get(id);
  }

  async refresh(): Promise<void> {
    const bookmark = bookmarkOf(this.stores.database);
    if (JSON.stringify(bookmark) === JSON.stringify(this.bookmark)) return;
    const { added, edited } = pointNews(this.stores.database, this.job, this.bookmark);
    for (const id of edited) this.edited.add(id);
    await this.load([...new Set([...added, ...edited])], new Map());
    const flags = await this.judgeShots();
    this.judgeCalibration(flags);
    await this.load([...flags.keys()], flags);
    this.all = [...this.rows.values()];
    this.bookmark = bookmark;
  }

  private async load(ids: readonly string[], shotFlags: ReadonlyMap<string, Flag[]>): Promise<void> {
    for (let start = 0; start < ids.length; start += SLICE) {
      for (const point of this.stores.points.getMany(ids.slice(start, start + SLICE))) {
        const { id } = point;
        this.rows.set(id, rowOf(point, this.coordinates, this.isEdited(point), shotFlags.get(id) ?? []));
        if (point.purpose) this.shots.set(id, point);
      }
      await setImmediate();
    }
  }

  /** Reprocessing has a remark of its own, which must not hide a corrected pole height. */
  private isEdited({ id, asMeasured }: Point): boolean {
    if (!asMeasured) return this.edited.has(id);
    return this.stores.points.edits(id).some(({ field }) => field !== 'reprocessed');
  }

  /** Has an entry for every shot and every measured target, even with no flag: a combined mark may have moved. */
  private async judgeShots(): Promise<Map<string, Flag[]>> {
    const flags = new Map<string, Flag[]>();
    let judged = 0;
    for (const shot of this.shots.values()) {
      const { purpose } = shot;
      if (!purpose) continue;
      const verdict = shot.replaced ? undefined : this.stores.places.verdict(this.job, shot);
      const flag = verdict && verdictFlag(shot.name, purpose, verdict, this.coordinates.settings);
      const target = purpose.kind !== 'stake' && purpose.target.kind === 'point' ? [purpose.target.point.id] : [];
      for (const id of [shot.id, ...target].filter((each) => this.rows.has(each))) {
        flags.set(id, [...(flags.get(id) ?? []), ...(flag ? [flag] : [])]);
      }
      if (++judged % (SLICE / 10) === 0) await setImmediate();
    }
    return flags;
  }

  private judgeCalibration(flags: Map<string, Flag[]>): void {
    const locate = (id: string): Place => this.stores.places.locate(this.job, id);
    for (const pair of this.coordinates.settings.calibration?.pairs ?? []) {
      const residual = derive(() => differences(locate(pair.pointId), locate(pair.controlId)));
      const flag = calibrationFlag(pair, residual.ok ? residual : undefined);
      flags.set(pair.pointId, [...(flags.get(pair.pointId) ?? []), ...(flag ? [flag] : [])]);
    }
  }
}
