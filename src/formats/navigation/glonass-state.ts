import type { GlonassEphemeris } from '../../gnss/ephemeris';
import type { SatelliteId } from '../../gnss/signals';
import { fromUnixMs, SECONDS_PER_DAY, toUnixMs, type GpsTime } from '../../gnss/time';
import { norm, type Vector3 } from '../../gnss/vector';
import { signMagnitude, unsigned, type FieldValues } from '../bits';
import { isOrbitRadius } from './orbit-radius';

const VELOCITY = signMagnitude(24, 1000 * 2 ** -20);
const POSITION = signMagnitude(27, 1000 * 2 ** -11);
const ACCELERATION = signMagnitude(5, 1000 * 2 ** -30);

/** The widths and scales of the GLONASS ICD (edition 5.1, table 4.5), which RTCM keeps. Times are Moscow's. */
export const GLONASS_FIELDS = {
  frameHourS: unsigned(5, 3600),
  frameMinuteS: unsigned(6, 60),
  frameSecond: unsigned(1, 30),
  /** The top bit of Bn. */
  health: unsigned(1),
  /** tb. */
  orbitSecond: unsigned(7, 900),
  /** γn, and −τn. */
  clockDriftSS: signMagnitude(11, 2 ** -40),
  clockBiasS: signMagnitude(22, -(2 ** -30)),
  ageDays: unsigned(5),
  /** NT: 1 on the first day of a leap year, and 0 where it is not given. */
  dayOfFourYears: unsigned(11),
  xM: POSITION,
  yM: POSITION,
  zM: POSITION,
  xMS: VELOCITY,
  yMS: VELOCITY,
  zMS: VELOCITY,
  xMS2: ACCELERATION,
  yMS2: ACCELERATION,
  zMS2: ACCELERATION,
};

export type GlonassValues = FieldValues<typeof GLONASS_FIELDS>;

const FOUR_YEARS_S = 1461 * SECONDS_PER_DAY;
/** GLONASS counts from the start of 1996 in Moscow, which is three hours ahead of UTC. */
const GLONASS_EPOCH_UNIX_S = Date.UTC(1996, 0, 1) / 1000 - 3 * 3600;

const toGlonassS = (time: GpsTime): number => Math.round(toUnixMs(time) / 1000) - GLONASS_EPOCH_UNIX_S;
const fromGlonassS = (seconds: number): GpsTime => fromUnixMs((seconds + GLONASS_EPOCH_UNIX_S) * 1000);
const nearest = (seconds: number, periodS: number, nearS: number): number =>
  seconds + Math.round((nearS - seconds) / periodS) * periodS;

/** Undefined for values that are no orbit. `near` gives the four-year period, and the day if the message has none. */
export function toGlonassEphemeris(
  satellite: SatelliteId,
  channel: number,
  values: GlonassValues,
  near: GpsTime,
): GlonassEphemeris | undefined {
  const positionM: Vector3 = [values.xM, values.yM, values.zM];
  const frameSecond = values.frameHourS + values.frameMinuteS + values.frameSecond;
  if (!isOrbitRadius(norm(positionM))) return undefined;
  if (Math.max(frameSecond, values.orbitSecond) > SECONDS_PER_DAY) return undefined;
  const frameS =
    values.dayOfFourYears === 0
      ? nearest(frameSecond, SECONDS_PER_DAY, toGlonassS(near))
      : nearest((values.dayOfFourYears - 1) * SECONDS_PER_DAY + frameSecond, FOUR_YEARS_S, toGlonassS(near));
  return {
    kind: 'glonass',
    satellite,
    channel,
    orbitTime: fromGlonassS(nearest(values.orbitSecond, SECONDS_PER_DAY, frameS)),
    transmitTime: fromGlonassS(frameS),
    health: values.health,
    ageDays: values.ageDays,
    clockBiasS: values.clockBiasS,
    clockDriftSS: values.clockDriftSS,
    positionM,
    velocityMS: [values.xMS, values.yMS, values.zMS],
    accelerationMS2: [values.xMS2, values.yMS2, values.zMS2],
  };
}

export function toGlonassValues(ephemeris: GlonassEphemeris): GlonassValues {
  const { orbitTime, transmitTime = orbitTime } = ephemeris;
  // The reference time gets its day from the frame time, so a frame time on another day cannot be sent.
  const frameS = toGlonassS(Math.abs(transmitTime - orbitTime) < SECONDS_PER_DAY / 4 ? transmitTime : orbitTime);
  const frameSecond = frameS % SECONDS_PER_DAY;
  const [xM, yM, zM] = ephemeris.positionM;
  const [xMS, yMS, zMS] = ephemeris.velocityMS;
  const [xMS2, yMS2, zMS2] = ephemeris.accelerationMS2;
  return {
    ...ephemeris,
    frameHourS: frameSecond - (frameSecond % 3600),
    frameMinuteS: (frameSecond % 3600) - (frameSecond % 60),
    frameSecond: (frameSecond % 60) - (frameSecond % 30),
    health: ephemeris.health === 0 ? 0 : 1,
    orbitSecond: toGlonassS(orbitTime) % SECONDS_PER_DAY,
    dayOfFourYears: Math.floor((frameS % FOUR_YEARS_S) / SECONDS_PER_DAY) + 1,
    ...{ xM, yM, zM, xMS, yMS, zMS, xMS2, yMS2, zMS2 },
  };
}
