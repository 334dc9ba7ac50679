/** Generous bounds on the orbits of navigation satellites, from GLONASS's 25,500 km to the geostationary 42,200 km. */
export const isOrbitRadius = (radiusM: number): boolean => radiusM > 1.5e7 && radiusM < 5e7;
