// Zenith delays after Saastamoinen (1972), the hydrostatic one as in IERS Conventions (2010) eq. 9.11, in the ICAO
// standard atmosphere. Mapping functions from Niell (1996), J. Geophys. Res. 101(B2), tables 3 and 4.
// Metres, radians, hectopascals and kelvins.
import { type Geodetic, RAD_PER_DEG } from './geodesy';
import { fromCalendar, type GpsTime, SECONDS_PER_DAY } from './time';

const LOWEST_M = -500;
const HIGHEST_M = 30_000;
/** Niell's functions were fitted down to 3°, and his height correction has a pole at the horizon. */
const SIN_LOWEST_ELEVATION = Math.sin(RAD_PER_DEG);

const SEA_LEVEL = { pressureHpa: 1013.25, temperatureK: 288.15 } as const;
const LAPSE_K_M = 0.0065;
const PRESSURE_EXPONENT = 5.25588;
const TROPOPAUSE_M = 11_000;
const STRATOSPHERE_SCALE_HEIGHT_M = 6341.6;
const RELATIVE_HUMIDITY = 0.7;

type Coefficients = readonly [a: number, b: number, c: number];

// One row for each of the latitudes 15°, 30°, 45°, 60° and 75°.
const HYDROSTATIC_MEAN: readonly Coefficients[] = [
  [1.2769934e-3, 2.9153695e-3, 62.610505e-3],
  [1.268323e-3, 2.9152299e-3, 62.837393e-3],
  [1.2465397e-3, 2.9288445e-3, 63.721774e-3],
  [1.2196049e-3, 2.9022565e-3, 63.824265e-3],
  [1.2045996e-3, 2.9024912e-3, 64.258455e-3],
];
const HYDROSTATIC_AMPLITUDE: readonly Coefficients[] = [
  [0, 0, 0],
  [1.2709626e-5, 2.1414979e-5, 9.01284e-5],
  [2.6523662e-5, 3.0160779e-5, 4.3497037e-5],
  [3.4000452e-5, 7.2562722e-5, 84.795348e-5],
  [4.1202191e-5, 11.723375e-5, 170.37206e-5],
];
const WET: readonly Coefficients[] = [
  [5.8021897e-4, 1.4275268e-3, 4.3472961e-2],
  [5.6794847e-4, 1.5138625e-3, 4.672951e-2],
  [5.8118019e-4, 1.4572752e-3, 4.3908931e-2],
  [5.9727542e-4, 1.5007428e-3, 4.4626982e-2],
  [6.1641693e-4, 1.7599082e-3, 5.4736038e-2],
];
const PER_KILOMETRE_UP: Coefficients = [2.53e-5, 5.49e-3, 1.14e-3];
const NORTHERN_MIDWINTER = fromCalendar(2000, 1, 28);
const YEAR_S = 365.25 * SECONDS_PER_DAY;

const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);
const withinModel = (heightM: number): number => clamp(heightM, LOWEST_M, HIGHEST_M);

function zenithHydrostaticM(latitudeRad: number, heightM: number): number {
  const cooling = 1 - (LAPSE_K_M * Math.min(heightM, TROPOPAUSE_M)) / SEA_LEVEL.temperatureK;
  const thinning = Math.exp(-Math.max(heightM - TROPOPAUSE_M, 0) / STRATOSPHERE_SCALE_HEIGHT_M);
  const pressureHpa = SEA_LEVEL.pressureHpa * cooling ** PRESSURE_EXPONENT * thinning;
  return (0.0022768 * pressureHpa) / (1 - 0.00266 * Math.cos(2 * latitudeRad) - 0.28e-6 * heightM);
}

/** The cooling goes on above the tropopause, which takes the last 0.3 mm of delay smoothly to zero. */
function zenithWetM(heightM: number): number {
  const temperatureK = SEA_LEVEL.temperatureK - LAPSE_K_M * heightM;
  const saturationHpa = 6.1078 * Math.exp((17.27 * (temperatureK - 273.15)) / (temperatureK - 35.85)); // Tetens
  return 0.002277 * (1255 / temperatureK + 0.05) * RELATIVE_HUMIDITY * saturationHpa;
}

function atLatitude(table: readonly Coefficients[], latitudeRad: number): Coefficients {
  const position = clamp(Math.abs(latitudeRad) / (15 * RAD_PER_DEG) - 1, 0, 4);
  const row = Math.min(Math.floor(position) || 0, 3);
  const between = (column: number): number =>
    table[row][column] + (table[row + 1][column] - table[row][column]) * (position - row);
  return [between(0), between(1), between(2)];
}

/** Marini's continued fraction, scaled to 1 at the zenith. */
function marini(sinElevation: number, terms: Coefficients): number {
  const atZenith = 1 + terms[0] / (1 + terms[1] / (1 + terms[2]));
  return atZenith / (sinElevation + terms[0] / (sinElevation + terms[1] / (sinElevation + terms[2])));
}

const sineOf = (elevationRad: number): number => Math.max(Math.sin(elevationRad), SIN_LOWEST_ELEVATION);

/** The a priori troposphere over one place. Height above the ellipsoid stands in for height above the sea. */
export class Troposphere {
  readonly zenithHydrostaticM: number;
  readonly zenithWetM: number;
  /** Of the total zenith delay: negative, and zero outside the model's heights. */
  readonly zenithDelayPerMetreUp: number;
  private readonly heightKm: number;
  private readonly hydrostatic: Coefficients;
  private readonly wet: Coefficients;

  constructor({ latitudeRad, heightM }: Geodetic, time: GpsTime) {
    const totalM = (atM: number): number =>
      zenithHydrostaticM(latitudeRad, withinModel(atM)) + zenithWetM(withinModel(atM));
    this.zenithHydrostaticM = zenithHydrostaticM(latitudeRad, withinModel(heightM));
    this.zenithWetM = zenithWetM(withinModel(heightM));
    this.zenithDelayPerMetreUp = totalM(heightM + 0.5) - totalM(heightM - 0.5);
    this.heightKm = withinModel(heightM) / 1000;

    const winter = Math.sign(latitudeRad) * Math.cos((2 * Math.PI * (time - NORTHERN_MIDWINTER)) / YEAR_S);
    const mean = atLatitude(HYDROSTATIC_MEAN, latitudeRad);
    const swing = atLatitude(HYDROSTATIC_AMPLITUDE, latitudeRad);
    this.hydrostatic = [mean[0] - swing[0] * winter, mean[1] - swing[1] * winter, mean[2] - swing[2] * winter];
    this.wet = atLatitude(WET, latitudeRad);
  }

  hydrostaticMapping(elevationRad: number): number {
    const sine = sineOf(elevationRad);
    return marini(sine, this.hydrostatic) + (1 / sine - marini(sine, PER_KILOMETRE_UP)) * this.heightKm;
  }

  wetMapping(elevationRad: number): number {
    return marini(sineOf(elevationRad), this.wet);
  }

  delayM(elevationRad: number): number {
    return (
      this.zenithHydrostaticM * this.hydrostaticMapping(elevationRad) + this.zenithWetM * this.wetMapping(elevationRad)
    );
  }
}
