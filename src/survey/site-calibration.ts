import type { Place } from './plane';

/** A measured point and the control point that it stands on, by their ids, and which of its parts count. */
export interface CalibrationPair {
  readonly controlId: string;
  readonly measuredId: string;
  readonly horizontal: boolean;
  readonly vertical: boolean;
}

/** What a calibration is fitted from. */
export interface CalibrationChoices {
  readonly pairs: readonly CalibrationPair[];
  /** `ground` holds the scale at which site distances are ground distances, and `grid` holds it at 1. */
  readonly scale: 'fitted' | 'ground' | 'grid';
  /** Fit a tilted plane to the heights, not just a shift. */
  readonly tilt: boolean;
}

/** From a job's projection to its site: a similarity in plan, and a plane in height. It is stored as JSON. */
export interface SiteCalibration {
  /** On the projection: the middle of the points. */
  readonly origin: { readonly eastingM: number; readonly northingM: number };
  /** Of the origin. */
  readonly shiftM: { readonly east: number; readonly north: number; readonly up: number };
  readonly scale: number;
  /** What is added to a bearing. */
  readonly rotationRad: number;
  /** Metres of height for each metre from the origin. */
  readonly slope: { readonly east: number; readonly north: number };
  readonly choices: CalibrationChoices;
}

type Parameters = Omit<SiteCalibration, 'choices'>;

const riseM = ({ shiftM, slope }: Parameters, eastM: number, northM: number): number =>
  shiftM.up + slope.east * eastM + slope.north * northM;

export function toSite<P extends Place>(calibration: Parameters, projected: P): P {
  const { origin, shiftM, scale, rotationRad } = calibration;
  const [eastM, northM] = [projected.eastingM - origin.eastingM, projected.northingM - origin.northingM];
  const [cos, sin] = [scale * Math.cos(rotationRad), scale * Math.sin(rotationRad)];
  return {
    ...projected,
    eastingM: origin.eastingM + shiftM.east + cos * eastM + sin * northM,
    northingM: origin.northingM + shiftM.north - sin * eastM + cos * northM,
    ...(projected.heightM !== undefined && { heightM: projected.heightM + riseM(calibration, eastM, northM) }),
  };
}

export function fromSite<P extends Place>(calibration: Parameters, site: P): P {
  const { origin, shiftM, scale, rotationRad } = calibration;
  const siteEastM = site.eastingM - origin.eastingM - shiftM.east;
  const siteNorthM = site.northingM - origin.northingM - shiftM.north;
  const [cos, sin] = [Math.cos(rotationRad) / scale, Math.sin(rotationRad) / scale];
  const [eastM, northM] = [cos * siteEastM - sin * siteNorthM, sin * siteEastM + cos * siteNorthM];
  return {
    ...site,
    eastingM: origin.eastingM + eastM,
    northingM: origin.northingM + northM,
    ...(site.heightM !== undefined && { heightM: site.heightM - riseM(calibration, eastM, northM) }),
  };
}
