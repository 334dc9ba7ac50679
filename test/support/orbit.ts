import { fromCalendar } from '../../src/gnss/time';

export const TOE = fromCalendar(2024, 3, 13, 10);

/** A made-up broadcast record in which every element matters. */
export const madeUpEphemeris = (changes = {}) => ({
  kind: 'kepler',
  satellite: 'G05',
  message: 'LNAV',
  issue: 1,
  clockIssue: 1,
  orbitTime: TOE,
  clockTime: changes.orbitTime ?? TOE,
  health: 0,
  accuracyM: 2,
  clockBiasS: 2e-4,
  clockDriftSS: -3e-12,
  clockDriftRateSS2: 1e-18,
  groupDelaysS: [0, 0],
  sqrtSemiMajorAxis: 5153.7,
  eccentricity: 0.012,
  inclinationRad: 0.96,
  inclinationRateRadS: 2e-10,
  ascendingNodeRad: -1.3,
  ascendingNodeRateRadS: -8e-9,
  perigeeRad: 0.7,
  meanAnomalyRad: 2.1,
  meanMotionDifferenceRadS: 4e-9,
  cucRad: -3e-6,
  cusRad: 8e-6,
  crcM: 220,
  crsM: -60,
  cicRad: 1e-7,
  cisRad: -5e-8,
  ...changes,
});
