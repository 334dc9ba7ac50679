import { InputError } from '../../formats/input-error';
import { localFrame, toEnu, toGeodetic } from '../../gnss/geodesy';
import { subtract, type Vector3 } from '../../gnss/vector';
import type { FixStatus } from '../../rover/solution';
import type { JobStore } from '../../store/jobs';
import type { KnownPointStore } from '../../store/known-points';
import type { PointStore } from '../../store/points';
import { derive } from '../../survey/coordinates/derived';
import { FieldGrid, withLocalPlane } from '../../survey/field-grid';
import type { KnownPoint } from '../../survey/known-point';
import { differences, lengthM, type Place } from '../../survey/plane';
import { markOf, ownMarkOf, type Point } from '../../survey/point';
import type { Comparison, Purpose, Reference, Target } from '../../survey/purpose';
import { compare, judge, SHORTEST_LINE_M, type Aim, type Verdict } from '../../survey/stake-out';
import type { Steps } from '../time-slices';

/** A point of any kind on the job's grid. */
export interface NamedPlace extends Reference, Place {
  readonly kind: KnownPoint['kind'] | 'measured' | Purpose['kind'];
  readonly code: string;
  /** Only of a point that was measured. */
  readonly status?: FixStatus;
  /** The point that a check, a stake or a re-occupation was of. */
  readonly targetId?: string;
}

export interface PlaceStores {
  readonly jobs: JobStore;
  readonly points: PointStore;
  readonly knownPoints: KnownPointStore;
}

const knownPlace = ({ id, name, kind, code, eastingM, northingM, heightM }: KnownPoint): NamedPlace => ({
  id,
  name,
  kind,
  code,
  eastingM,
  northingM,
  heightM,
});

function measuredPlace(point: Point, grid: FieldGrid): NamedPlace {
  const { id, name, code, purpose, measurement } = point;
  return {
    id,
    name,
    kind: purpose?.kind ?? 'measured',
    code,
    status: measurement.status,
    targetId: purpose?.target.kind === 'point' ? purpose.target.point.id : undefined,
    ...grid.placeOf(markOf(point).ecef),
  };
}

/** A later occupation less the mark as it was known before it. It needs no grid, and is in true directions. */
export function reoccupationDifferences(earlier: Point, laterEcef: Vector3): Comparison {
  const { ecef } = markOf(earlier);
  const { east, north, up } = toEnu(localFrame(toGeodetic(ecef)), subtract(laterEcef, ecef));
  return { eastM: east, northM: north, upM: up };
}

/** Puts a job's control, design and measured points on one grid. Whatever the job refuses is an `InputError`. */
export class JobPlaces {
  /** Where each job without a coordinate system has its plane, and the plane for the settings last seen. */
  private readonly planes = new Map<string, { originEcef: Vector3; settings: string; grid: FieldGrid }>();

  constructor(private readonly stores: PlaceStores) {}

  /** `nearEcef` matters only to a job without a coordinate system, whose plane starts at the first place asked for. */
  grid(job: string, nearEcef?: Vector3): FieldGrid {
    const { jobs, points } = this.stores;
    const coordinates = jobs.coordinates(job);
    if (coordinates.settings.system) return new FieldGrid(coordinates);
    const [plane, settings] = [this.planes.get(job), JSON.stringify(coordinates.settings)];
    if (plane?.settings === settings) return plane.grid;
    const originEcef = plane?.originEcef ?? points.list({ job }, 0, 1).at(0)?.measurement.position.ecef ?? nearEcef;
    if (!originEcef) return new FieldGrid(coordinates);
    const grid = new FieldGrid(jobs.coordinatesFor(withLocalPlane(coordinates.settings, originEcef)));
    this.planes.set(job, { originEcef, settings, grid });
    return grid;
  }

  /** Given coordinates mean nothing until the job has a system. */
  known(job: string, page: { readonly afterId?: string; readonly limit?: number } = {}): NamedPlace[] {
    return this.stores.jobs.settings(job).system ? this.stores.knownPoints.list(job, page).map(knownPlace) : [];
  }

  /** Without those that the grid does not reach. */
  *placesOf(job: string, points: readonly Point[]): Steps<NamedPlace[]> {
    const grid = this.grid(job);
    const places: NamedPlace[] = [];
    for (const point of points) {
      const found = derive(() => ({ place: measuredPlace(point, grid) }));
      if (found.ok) places.push(found.place);
      yield;
    }
    return places;
  }

  locate(job: string, id: string): NamedPlace {
    const { jobs, knownPoints, points } = this.stores;
    const known = derive(() => knownPoints.get(id));
    const point = known.ok ? known : points.get(id);
    if ((known.ok ? knownPoints : points).named(job, point.name)?.id !== id) {
      throw new InputError(`Point ${point.name} is no longer in the job ${job}. Choose another.`);
    }
    if ('measurement' in point) return measuredPlace(point, this.grid(job));
    if (jobs.settings(job).system) return knownPlace(point);
    throw new InputError(`Point ${point.name} has grid coordinates, but the job has no coordinate system. Choose one.`);
  }

  aimAt(job: string, target: Target): Aim {
    if (target.kind === 'point') return { kind: 'point', point: this.locate(job, target.point.id) };
    const [from, to] = [this.locate(job, target.from.id), this.locate(job, target.to.id)];
    if (lengthM(differences(from, to)) < SHORTEST_LINE_M) {
      throw new InputError(`${from.name} and ${to.name} are at the same place, so they make no line.`);
    }
    return { ...target, from, to };
  }

  /**
   * A check, stake or re-occupation against its target, with every correction since. Where the target has gone, or the
   * grid refuses, it is what was seen in the field.
   */
  verdict(job: string, point: Point): Verdict | undefined {
    const { purpose } = point;
    if (!purpose) return undefined;
    const now = derive(() => ({ comparison: this.comparison(job, point, purpose) }));
    return judge(purpose.kind, now.ok ? now.comparison : purpose.seen, this.stores.jobs.settings(job).tolerances);
  }

  private comparison(job: string, point: Point, { kind, target }: Purpose): Comparison {
    if (kind !== 'reoccupation' || target.kind !== 'point') {
      return compare(this.aimAt(job, target), this.grid(job).placeOf(markOf(point).ecef));
    }
    const first = this.stores.points.get(target.point.id);
    const reoccupations = first.reoccupations?.filter(({ measurement }) => measurement.from < point.measurement.from);
    const moved = reoccupationDifferences({ ...first, reoccupations }, ownMarkOf(point).ecef);
    // It is listed among the checks, under the names of the job's axes.
    const isSouthOriented = this.stores.jobs.coordinates(job).axes.northing === 'Southing';
    return isSouthOriented ? { ...moved, eastM: -moved.eastM, northM: -moved.northM } : moved;
  }
}
