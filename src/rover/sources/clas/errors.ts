// What CLAS corrections leave, from the service's quality indicators, the corrections' ages, the rover's place in the
// grid, and how the corrections themselves vary. docs/clas.md gives the reasons. Metres.
import { zenithDelaySdM } from '../../../estimation/spatial-errors';
import type { TroposphereGrid } from '../../../formats/cssr/messages';
import { slantFactor } from '../../../gnss/ionosphere';
import type { Sight } from '../../../gnss/site';
import type { GpsTime } from '../../../gnss/time';
import type { Weights } from '../interpolation';
import { CLOCK_LAG_S, CYCLE_S, type CarriedClock } from './clock';
import { quantisationSdM, type SlantIonosphere, type Trend } from './ionosphere';
import type { SatelliteSet } from './network-set';

/** Taken where the service says that it does not know its quality: poorer than 99 % of what it states. */
const UNKNOWN = { troposphereM: 0.05, stecTecu: 400, rangeM: 0.3 } as const;

const IONOSPHERE = {
  verticalM: 0.004,
  /** The indicator runs to hundreds of TECU where the error is centimetres, so it is taken as a relative measure. */
  perQualityTecuM: 0.0001,
  /** The service's picture lags, and a fast change is a gradient passing by. */
  lagS: 10,
  /** A satellite that the network has just taken up is off by decimetres, and takes minutes to settle. */
  unsettledM: 0.1,
  settlingS: 300,
  /** What a change between updates scatters by at the zenith, before any has been seen and at the least. */
  priorChangeM: 0.012,
  leastChangeM: 0.004,
} as const;
const TROPOSPHERE = { zenithM: 0.006, slantM: 0.003, slantPerZenith: 0.3, updateStepM: 0.003 } as const;
const CLOCK = { driftMS: 0.0005, onTimeS: 15 } as const;
const CODE_M = 0.1;

/** Of the zenith delay, and of the part that differs between directions, as at the zenith. */
export function troposphereSds(
  { qualityM = UNKNOWN.troposphereM }: TroposphereGrid,
  { troposphereGrowth }: Weights,
  heightM: number,
): { zenithDelaySdM: number; geometrySdM: number } {
  const zenithM = (aboveStationsM: number): number =>
    Math.hypot(TROPOSPHERE.zenithM, qualityM, zenithDelaySdM(troposphereGrowth, aboveStationsM));
  return {
    // The stations' heights are not sent. They stand between the sea and the rover, for the most part.
    zenithDelaySdM: zenithM(heightM / 2),
    geometrySdM: Math.hypot(TROPOSPHERE.slantM, TROPOSPHERE.slantPerZenith * zenithM(0)),
  };
}

export const codeSdM = ({ rangeAccuracyM = UNKNOWN.rangeM }: SatelliteSet): number =>
  Math.hypot(CODE_M, rangeAccuracyM);

/** The part of the ionosphere's error that lasts from update to update. */
export function ionosphereSdM(
  known: SatelliteSet,
  slant: SlantIonosphere,
  trend: Trend | undefined,
  sight: Sight,
  time: GpsTime,
): number {
  return Math.hypot(
    IONOSPHERE.unsettledM * Math.exp(((known.unsettledAt ?? -Infinity) - time) / IONOSPHERE.settlingS),
    IONOSPHERE.verticalM * slantFactor(sight.elevationRad),
    IONOSPHERE.perQualityTecuM * (known.stec.qualityTecu ?? UNKNOWN.stecTecu),
    slant.interpolationSdM,
    IONOSPHERE.lagS * (trend?.rateMS ?? 0),
  );
}

/** The part that is new with each update, and grows until the next. */
export function ionosphereAgeingSdM(known: SatelliteSet, trend: Trend | undefined, sight: Sight, ageS: number): number {
  const slant = slantFactor(sight.elevationRad);
  const seenM2 = ((IONOSPHERE.priorChangeM * slant) ** 2 + (trend?.scatterM2 ?? 0)) / (1 + (trend?.count ?? 0));
  const changeM2 = Math.max(seenM2, (IONOSPHERE.leastChangeM * slant) ** 2);
  const updates = ageS / CYCLE_S;
  return Math.sqrt(quantisationSdM(known) ** 2 + (changeM2 * (1 + updates + updates ** 2)) / 2);
}

/** The error of the clock, and of the troposphere's rounding. `ageS` is that of the atmosphere. */
export function rangeAgeing(
  { wanderM2S, doubtM2, blindS }: CarriedClock,
  sight: Sight,
  { ageS, clockAgeS }: { readonly ageS: number; readonly clockAgeS: number },
): { sdM: number; freshSdM: number } {
  // Over a cycle this averages what the clock wanders in its lag, and changes by as much.
  const freshM2 = (wanderM2S * CLOCK_LAG_S) / 2 + doubtM2 + (TROPOSPHERE.updateStepM * sight.wetMapping) ** 2;
  const grownM2 = (wanderM2S * CLOCK_LAG_S * ageS) / CYCLE_S;
  const staleS = Math.max(0, blindS + clockAgeS - CLOCK.onTimeS);
  const staleM2 = (wanderM2S / CLOCK_LAG_S + CLOCK.driftMS ** 2) * staleS ** 2;
  return { sdM: Math.sqrt(freshM2 + grownM2 + staleM2), freshSdM: Math.sqrt(freshM2) };
}
