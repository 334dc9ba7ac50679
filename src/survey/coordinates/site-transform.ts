export interface GridMetres {
  readonly northingM: number;
  readonly eastingM: number;
  readonly heightM: number;
}

/** A control point and the measured point that a calibration was fitted to, with what was left over. */
export interface CalibrationPair {
  readonly controlId: string;
  readonly pointId: string;
  readonly name: string;
  /** Control less calibrated. Each is absent if the pair was not used for it. */
  readonly residualNorthM?: number;
  readonly residualEastM?: number;
  readonly residualHeightM?: number;
}

/**
 * Takes projected coordinates to local ones. With n and e the projected position less the origin, and θ the rotation:
 *
 *     northing = origin + shift + scale · (n cos θ − e sin θ)
 *     easting  = origin + shift + scale · (n sin θ + e cos θ)
 *     height   = height + shift + slopeNorth · n + slopeEast · e
 */
export interface SiteCalibration {
  readonly originNorthingM: number;
  readonly originEastingM: number;
  readonly shiftNorthM: number;
  readonly shiftEastM: number;
  /** What is added to every bearing. */
  readonly rotationRad: number;
  readonly scale: number;
  /** Set when the scale was not fitted, but held so that site distances are ground or grid distances. */
  readonly heldScale?: 'ground' | 'grid';
  readonly shiftHeightM: number;
  readonly slopeNorth: number;
  readonly slopeEast: number;
  readonly pairs: readonly CalibrationPair[];
}

const riseM = (site: SiteCalibration, northM: number, eastM: number): number =>
  site.shiftHeightM + site.slopeNorth * northM + site.slopeEast * eastM;

export function toSite(site: SiteCalibration, projected: GridMetres): GridMetres {
  const [northM, eastM] = [projected.northingM - site.originNorthingM, projected.eastingM - site.originEastingM];
  const [cos, sin] = [site.scale * Math.cos(site.rotationRad), site.scale * Math.sin(site.rotationRad)];
  return {
    northingM: site.originNorthingM + site.shiftNorthM + northM * cos - eastM * sin,
    eastingM: site.originEastingM + site.shiftEastM + northM * sin + eastM * cos,
    heightM: projected.heightM + riseM(site, northM, eastM),
  };
}

export function fromSite(site: SiteCalibration, local: GridMetres): GridMetres {
  const localNorthM = local.northingM - site.originNorthingM - site.shiftNorthM;
  const localEastM = local.eastingM - site.originEastingM - site.shiftEastM;
  const [cos, sin] = [Math.cos(site.rotationRad) / site.scale, Math.sin(site.rotationRad) / site.scale];
  const [northM, eastM] = [localNorthM * cos + localEastM * sin, localEastM * cos - localNorthM * sin];
  return {
    northingM: site.originNorthingM + northM,
    eastingM: site.originEastingM + eastM,
    heightM: local.heightM - riseM(site, northM, eastM),
  };
}
