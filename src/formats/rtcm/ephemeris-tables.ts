import { pick, spare, unsigned } from '../bits';
import { GLONASS_FIELDS } from '../navigation/glonass-state';
import { BEIDOU_FIELDS, GALILEO_FIELDS, GPS_FIELDS } from '../navigation/kepler';

// The fields of RTCM 3's ephemeris messages, after the message number.

const CLOCK = ['clockSecond', 'clockDriftRateSS2', 'clockDriftSS', 'clockBiasS'] as const;
// prettier-ignore
const ORBIT = [
  'crsM', 'meanMotionDifferenceRadS', 'meanAnomalyRad', 'cucRad', 'eccentricity', 'cusRad', 'sqrtSemiMajorAxis',
  'orbitSecond', 'cicRad', 'ascendingNodeRad', 'cisRad', 'inclinationRad', 'crcM', 'perigeeRad', 'ascendingNodeRateRadS',
] as const;

export const GPS_1019 = {
  number: unsigned(6),
  ...pick(GPS_FIELDS, 'week', 'accuracyIndex'),
  codesOnL2: spare(2),
  ...pick(GPS_FIELDS, 'inclinationRateRadS', 'issue', ...CLOCK),
  clockIssue: unsigned(10),
  ...pick(GPS_FIELDS, ...ORBIT, 'groupDelayS'),
  health: unsigned(6),
  dataOnL2AndFitInterval: spare(2),
};

export const QZSS_1044 = {
  number: unsigned(4),
  ...pick(GPS_FIELDS, ...CLOCK, 'issue', ...ORBIT, 'inclinationRateRadS'),
  codesOnL2: spare(2),
  ...pick(GPS_FIELDS, 'week', 'accuracyIndex'),
  health: unsigned(6),
  groupDelayS: GPS_FIELDS.groupDelayS,
  clockIssue: unsigned(10),
  fitInterval: spare(1),
};

export const BEIDOU_1042 = {
  number: unsigned(6),
  ...pick(BEIDOU_FIELDS, 'week', 'accuracyIndex', 'inclinationRateRadS', 'issue', ...CLOCK),
  clockIssue: unsigned(5),
  ...pick(BEIDOU_FIELDS, ...ORBIT, 'groupDelayS'),
  secondGroupDelayS: BEIDOU_FIELDS.groupDelayS,
  health: unsigned(1),
};

const GALILEO_COMMON = {
  number: unsigned(6),
  ...pick(GALILEO_FIELDS, 'week', 'issue', 'accuracyIndex', 'inclinationRateRadS', ...CLOCK, ...ORBIT, 'groupDelayS'),
};

// A signal's health status and data validity, read as one number, are its three bits of RINEX's health word.
export const GALILEO_FNAV_1045 = { ...GALILEO_COMMON, e5aHealth: unsigned(3), reserved: spare(7) };

export const GALILEO_INAV_1046 = {
  ...GALILEO_COMMON,
  secondGroupDelayS: GALILEO_FIELDS.groupDelayS,
  e5bHealth: unsigned(3),
  e1Health: unsigned(3),
  reserved: spare(2),
};

export const GLONASS_1020 = {
  number: unsigned(6),
  channelPlusSeven: unsigned(5),
  almanacHealthAndP1: spare(4),
  ...pick(GLONASS_FIELDS, 'frameHourS', 'frameMinuteS', 'frameSecond', 'health'),
  p2: spare(1),
  ...pick(GLONASS_FIELDS, 'orbitSecond', 'xMS', 'xM', 'xMS2', 'yMS', 'yM', 'yMS2', 'zMS', 'zM', 'zMS2'),
  p3: spare(1),
  clockDriftSS: GLONASS_FIELDS.clockDriftSS,
  pAndLn: spare(3),
  clockBiasS: GLONASS_FIELDS.clockBiasS,
  delayBetweenBands: spare(5),
  ageDays: GLONASS_FIELDS.ageDays,
  p4AndAccuracy: spare(5),
  dayOfFourYears: GLONASS_FIELDS.dayOfFourYears,
  /** M: 0 for the first generation, whose messages have no day number. */
  generation: unsigned(2),
  fifthString: spare(79),
};
