import proj4 from 'proj4';
import { InputError } from '../../formats/input-error';
import { RAD_PER_DEG } from '../../gnss/geodesy';
import { radiiOfCurvature, undoShift, wrappedDeg, type Ellipsoid, type LatLon } from './ellipsoid';
import { RAD_PER_ARC_SECOND, type Helmert } from './helmert';
import { METHODS } from './methods';
import { NOT_PROJECTED, unusable } from './unusable';

export interface Plane {
  readonly northingM: number;
  readonly eastingM: number;
}

/** What proj4 keeps of a definition, beyond what its types declare. */
interface Parsed extends InstanceType<typeof proj4.Proj> {
  readonly projName: string;
  readonly to_meter?: number;
  readonly from_greenwich?: number;
  readonly datum: InstanceType<typeof proj4.Proj>['datum'] & { readonly datum_params?: readonly number[] };
}

const STEP_M = 50;

function parse(definition: string, systemName: string): Parsed {
  try {
    return new proj4.Proj(definition) as Parsed;
  } catch (error) {
    const isMethod = String(error).includes('projection name');
    const why = isMethod ? 'Trigpoint does not have its projection method' : 'its definition is incomplete or damaged';
    throw unusable(systemName, why);
  }
}

/** A map projection alone: from latitude and longitude in its own datum to metres, with no change of datum. */
export class Projection {
  readonly ellipsoid: Ellipsoid;
  readonly metresPerUnit: number;
  /** Its coordinates grow to the south and the west. */
  readonly southOriented: boolean;
  readonly conformal: boolean;
  private readonly parsed: Parsed;

  constructor(
    definition: string,
    private readonly systemName: string,
  ) {
    this.parsed = parse(definition, systemName);
    const { a, b, axis, names, projName, to_meter, sphere } = this.parsed;
    const refuse = (why: string): never => {
      throw unusable(systemName, why);
    };
    if (names.includes('longlat') || names.includes('geocent')) refuse(`it ${NOT_PROJECTED}`);
    const [, { conformal }] =
      [...METHODS].find(([name]) => projName === name) ??
      refuse(`Trigpoint does not survey on its projection method, ${projName}`);
    if (sphere) refuse('it treats the Earth as a sphere, so it is not fit for surveying');
    if (!/^(en|ne|ws|sw)/.test(axis)) refuse('its axes are mirrored');
    this.ellipsoid = { semiMajorAxisM: a, semiMinorAxisM: b };
    this.metresPerUnit = to_meter ?? 1;
    this.southOriented = /^[ws]/.test(axis);
    this.conformal = conformal;
  }

  /** The shift to WGS 84 that proj4 read from the definition. */
  get helmert(): Helmert | undefined {
    const values = this.parsed.datum.datum_params;
    if (!values || values.slice(3).every((value) => value === 0)) return values?.slice(0, 3);
    return [...values.slice(0, 3), ...values.slice(3, 6).map((rad) => rad / RAD_PER_ARC_SECOND), (values[6] - 1) * 1e6];
  }

  forward(place: LatLon): Plane {
    const plane = this.project(place);
    const back = this.roughInverse(plane);
    const missDeg = Math.hypot(
      back.latitudeDeg - place.latitudeDeg,
      wrappedDeg(back.longitudeDeg - place.longitudeDeg) * Math.cos(place.latitudeDeg * RAD_PER_DEG),
    );
    if (!(missDeg < 1e-4)) throw this.beyond();
    return plane;
  }

  /** Some of proj4's inverses are series that are millimetres out, so the forward formula has the last word. */
  inverse(plane: Plane): LatLon {
    const place = undoShift(this.roughInverse(plane), (guess) => this.roughInverse(this.project(guess)));
    const { northingM, eastingM } = this.project(place);
    if (!(Math.hypot(northingM - plane.northingM, eastingM - plane.eastingM) < 1e-3)) throw this.beyond();
    return place;
  }

  /** The scale factor. Where it depends on direction, this is the geometric mean of the greatest and the least. */
  scaleAt({ latitudeDeg, longitudeDeg }: LatLon): number {
    const { meridianM, primeVerticalM } = radiiOfCurvature(this.ellipsoid, latitudeDeg);
    const slope = (northDeg: number, eastDeg: number): number[] => {
      const [from, to] = [-1, 1].map((side) =>
        this.project({ latitudeDeg: latitudeDeg + side * northDeg, longitudeDeg: longitudeDeg + side * eastDeg }),
      );
      return [to.northingM - from.northingM, to.eastingM - from.eastingM].map((lengthM) => lengthM / (2 * STEP_M));
    };
    const north = slope(STEP_M / meridianM / RAD_PER_DEG, 0);
    const east = slope(0, STEP_M / (primeVerticalM * Math.cos(latitudeDeg * RAD_PER_DEG)) / RAD_PER_DEG);
    return Math.sqrt(Math.abs(north[0] * east[1] - north[1] * east[0]));
  }

  private project({ latitudeDeg, longitudeDeg }: LatLon): Plane {
    const x = longitudeDeg * RAD_PER_DEG - (this.parsed.from_greenwich ?? 0);
    const point = this.checked(() => this.parsed.forward({ x, y: latitudeDeg * RAD_PER_DEG }));
    const sign = this.southOriented ? -1 : 1;
    return { northingM: sign * point.y, eastingM: sign * point.x };
  }

  private roughInverse({ northingM, eastingM }: Plane): LatLon {
    const sign = this.southOriented ? -1 : 1;
    const { x, y } = this.checked(() => this.parsed.inverse({ x: sign * eastingM, y: sign * northingM }));
    const longitudeDeg = wrappedDeg((x + (this.parsed.from_greenwich ?? 0)) / RAD_PER_DEG);
    return { latitudeDeg: y / RAD_PER_DEG, longitudeDeg };
  }

  /** proj4 answers an impossible place with null, a number, NaN or an exception, according to the method. */
  private checked(compute: () => { x: number; y: number } | null): { x: number; y: number } {
    try {
      const point = compute();
      if (point && Number.isFinite(point.x) && Number.isFinite(point.y)) return point;
    } catch {
      // It is refused below, like the others.
    }
    throw this.beyond();
  }

  private beyond(): InputError {
    return new InputError(`The position is beyond the reach of ${this.systemName}. Check the job's coordinate system.`);
  }
}
