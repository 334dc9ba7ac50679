// The names that EPSG, GDAL and Esri give to projection methods and their parameters, by their PROJ names.

const keyOf = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

function lookUp(table: Record<string, string>): (name: string) => string | undefined {
  const entries = Object.entries(table).flatMap(([proj, names]) =>
    names.split(',').map((name) => [keyOf(name), proj] as const),
  );
  const byName = new Map(entries);
  return (name) => byName.get(keyOf(name));
}

export const projMethod = lookUp({
  tmerc: 'Transverse Mercator, Gauss Kruger',
  'tmerc +axis=wsu': 'Transverse Mercator South Orientated, Transverse Mercator South Oriented',
  lcc: `Lambert Conformal Conic, Lambert Conformal Conic 1SP, Lambert Conformal Conic 2SP, Lambert Conic Conformal 1SP,
    Lambert Conic Conformal 2SP, Lambert Conic Conformal 2SP Michigan`,
  sterea: 'Oblique Stereographic, Double Stereographic',
  omerc:
    'Hotine Oblique Mercator Azimuth Center, Hotine Oblique Mercator variant B, Rectified Skew Orthomorphic Center',
  'omerc +no_uoff': `Hotine Oblique Mercator, Hotine Oblique Mercator variant A,
    Hotine Oblique Mercator Azimuth Natural Origin, Rectified Skew Orthomorphic Natural Origin`,
  krovak: 'Krovak, Krovak North Orientated',
  merc: 'Mercator, Mercator 1SP, Mercator 2SP, Mercator variant A, Mercator variant B',
  nzmg: 'New Zealand Map Grid',
  aea: 'Albers, Albers Conic Equal Area, Albers Equal Area',
  laea: 'Lambert Azimuthal Equal Area',
  cass: 'Cassini, Cassini Soldner',
  poly: 'Polyconic, American Polyconic',
});

/** The last three have no PROJ name, and belong to Krovak alone. */
export const projParameter = lookUp({
  lat_0: `Latitude of origin, Latitude of natural origin, Latitude of false origin, Latitude of center,
    Latitude of projection centre`,
  lon_0: `Central meridian, Longitude of origin, Longitude of natural origin, Longitude of false origin,
    Longitude of center, Longitude of projection centre`,
  lat_1: 'Standard parallel 1, Latitude of 1st standard parallel',
  lat_2: 'Standard parallel 2, Latitude of 2nd standard parallel',
  k_0: `Scale factor, Scale factor at natural origin, Scale factor on initial line, Scale factor at projection centre,
    Scale factor on pseudo standard parallel, Ellipsoid scaling factor`,
  x_0: 'False easting, Easting at false origin, Easting at projection centre',
  y_0: 'False northing, Northing at false origin, Northing at projection centre',
  alpha: 'Azimuth, Azimuth of initial line, Azimuth at projection centre, Co-latitude of cone axis',
  gamma: 'Rectified grid angle, Angle from Rectified to Skew Grid, XY Plane Rotation',
  pseudo_parallel: 'Pseudo standard parallel 1, Latitude of pseudo standard parallel',
  x_scale: 'X Scale',
  y_scale: 'Y Scale',
});
