import { WGS84, type Geodetic, type LookAngles } from '../gnss/geodesy';
import { piercePoint, slantFactor, type PiercePoint } from '../gnss/ionosphere';
import { SECONDS_PER_DAY, type GpsTime } from '../gnss/time';
import { Random } from './random';

interface WaveSpectrum {
  /** The root mean square of the slope along any one direction. */
  readonly gradientMmKm: number;
  readonly wavelengthsKm: readonly [shortest: number, longest: number];
  readonly speedMS: number;
}

interface IonosphereModel extends WaveSpectrum {
  /** The vertical delay on L1, as a mean over the day. */
  readonly meanM: number;
}

export const IONOSPHERES = {
  quiet: { meanM: 2, gradientMmKm: 0.5, wavelengthsKm: [400, 2000], speedMS: 100 },
  disturbed: { meanM: 8, gradientMmKm: 3, wavelengthsKm: [200, 1200], speedMS: 150 },
} as const satisfies Record<string, IonosphereModel>;

export type IonosphereLevel = keyof typeof IONOSPHERES;

const WATER_VAPOUR: WaveSpectrum = { gradientMmKm: 0.1, wavelengthsKm: [150, 800], speedMS: 10 };
const WAVES = 6;
const DAILY_SWING = 0.4;
const PEAK_LOCAL_TIME_S = 14 * 3600;

/** A smooth surface over a region: plane waves of several lengths that travel in directions spread round the compass. */
class WaveField {
  readonly #waves: readonly {
    amplitudeM: number;
    eastRadM: number;
    northRadM: number;
    rateRadS: number;
    phaseRad: number;
  }[];

  constructor(
    { gradientMmKm, wavelengthsKm: [shortestKm, longestKm], speedMS }: WaveSpectrum,
    private readonly centre: Geodetic,
    random: Random,
  ) {
    const firstHeadingRad = random.angleRad();
    this.#waves = Array.from({ length: WAVES }, (_, index) => {
      const radPerM = (2 * Math.PI) / (1000 * shortestKm * (longestKm / shortestKm) ** random.between(0, 1));
      const headingRad = firstHeadingRad + (2 * Math.PI * index) / WAVES;
      return {
        // A wave's mean square slope along one direction is a quarter of (amplitude × wave number)².
        amplitudeM: (2 * gradientMmKm * 1e-6) / Math.sqrt(WAVES) / radPerM,
        eastRadM: radPerM * Math.sin(headingRad),
        northRadM: radPerM * Math.cos(headingRad),
        rateRadS: radPerM * speedMS,
        phaseRad: random.angleRad(),
      };
    });
  }

  valueM({ latitudeRad, longitudeRad }: PiercePoint, time: GpsTime): number {
    const northM = (latitudeRad - this.centre.latitudeRad) * WGS84.semiMajorAxisM;
    const eastM = (longitudeRad - this.centre.longitudeRad) * WGS84.semiMajorAxisM * Math.cos(this.centre.latitudeRad);
    let sumM = 0;
    for (const { amplitudeM, eastRadM, northRadM, rateRadS, phaseRad } of this.#waves) {
      sumM += amplitudeM * Math.sin(eastRadM * eastM + northRadM * northM - rateRadS * time + phaseRad);
    }
    return sumM;
  }
}

/** The delays that no a priori model knows, over the region round one place. */
export class Atmosphere {
  readonly #ionosphere: IonosphereModel;
  readonly #ionosphereWaves: WaveField;
  readonly #vapourWaves: WaveField;
  readonly #regionalWetM: number;

  constructor(level: IonosphereLevel, centre: Geodetic, seed: number) {
    const random = new Random(seed, 'atmosphere');
    this.#ionosphere = IONOSPHERES[level];
    this.#ionosphereWaves = new WaveField(this.#ionosphere, centre, random);
    this.#vapourWaves = new WaveField(WATER_VAPOUR, centre, random);
    this.#regionalWetM = random.normal(0.03);
  }

  /** On L1. */
  verticalIonosphereM(point: PiercePoint, time: GpsTime): number {
    const sincePeakRad = (2 * Math.PI * (time - PEAK_LOCAL_TIME_S)) / SECONDS_PER_DAY + point.longitudeRad;
    return (
      this.#ionosphere.meanM * (1 + DAILY_SWING * Math.cos(sincePeakRad)) + this.#ionosphereWaves.valueM(point, time)
    );
  }

  /** On L1, through a thin shell. */
  slantIonosphereM(place: Geodetic, look: LookAngles, time: GpsTime): number {
    return slantFactor(look.elevationRad) * this.verticalIonosphereM(piercePoint(place, look), time);
  }

  /** Beyond that of the standard atmosphere. */
  extraZenithWetM(place: Geodetic, time: GpsTime): number {
    return this.#regionalWetM + this.#vapourWaves.valueM(place, time);
  }
}
