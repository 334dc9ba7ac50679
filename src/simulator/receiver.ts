import { BitReader } from '../formats/bits';
import { concatenate } from '../formats/bytes';
import { decodeEphemeris, encodeEphemeris } from '../formats/rtcm/ephemeris';
import { RawxEncoder } from '../formats/ubx/rawx-encoder';
import { encodeSfrbx } from '../formats/ubx/sfrbx';
import type { Ephemeris } from '../gnss/ephemeris';
import { localFrame, lookAngles, RAD_PER_DEG, toGeodetic, type Geodetic, type LocalFrame } from '../gnss/geodesy';
import type { SatelliteObservation } from '../gnss/observations';
import { bandOf, SPEED_OF_LIGHT_M_S, systemOf } from '../gnss/signals';
import { solidTideEcef } from '../gnss/solid-tide';
import { sunEcef } from '../gnss/sun-moon';
import { addSeconds, type GpsTime } from '../gnss/time';
import { Troposphere } from '../gnss/troposphere';
import { add, subtract, type Vector3 } from '../gnss/vector';
import { windUpCycles } from '../gnss/wind-up';
import type { Atmosphere } from './atmosphere';
import { Channel, type NoiseLevels } from './channel';
import type { SimulatedSatellite } from './constellation';
import { Random } from './random';
import { signalPath } from './signal-path';
import type { GpsBand } from './systems';

/** What all the receivers share. */
export interface World {
  readonly seed: number;
  readonly satellites: readonly SimulatedSatellite[];
  readonly atmosphere: Atmosphere;
}

export interface ReceiverGrade extends NoiseLevels {
  /** How far the clock wanders from GPS time. */
  readonly clockSwingS: number;
}

// prettier-ignore
export const GRADES = {
  geodetic: { codeM: 0.2, codeMultipathM: 0.1, phaseM: 0.001, phaseMultipathM: 0.0012, zenithStrengthDbHz: 50, clockSwingS: 1e-4 },
  lowCost: { codeM: 0.4, codeMultipathM: 0.3, phaseM: 0.0015, phaseMultipathM: 0.002, zenithStrengthDbHz: 47, clockSwingS: 4e-3 },
} as const satisfies Record<string, ReceiverGrade>;

const CUT_OFF_RAD = 10 * RAD_PER_DEG;
const CLOCK_RATE_RAD_S = (2 * Math.PI) / (24 * 3600);
const CLOCK_JITTER_M = 0.3;
const DOPPLER_STEP_S = 0.02;
const NAVIGATION_FRAME_S = 30;
const RTCM_TYPE_BITS = 12;

/** UBX subframes are written for these systems alone. */
const isInSubframes = ({ id }: SimulatedSatellite): boolean => 'GJ'.includes(systemOf(id));

interface Track {
  readonly channels: readonly Channel[];
  windUpCycles: number;
  /** The last frame of the navigation message that was passed on. */
  navigationFrame?: number;
}

/** What all the satellites share at one epoch. */
interface Instant {
  readonly time: GpsTime;
  readonly elapsedS: number;
  /** The receiver's clock, ahead of GPS time. */
  readonly clockS: number;
  readonly clockDriftSS: number;
  readonly antennaEcef: Vector3;
  readonly sunEcef: Vector3;
  readonly troposphere: Troposphere;
  readonly extraZenithWetM: number;
}

/** A still receiver with an ideal antenna on its marker, which speaks UBX. */
export class SimulatedReceiver {
  readonly #place: Geodetic;
  readonly #frame: LocalFrame;
  readonly #random: Random;
  readonly #clockPhaseRad: number;
  readonly #tracks = new Map<SimulatedSatellite, Track>();
  readonly #encoder = new RawxEncoder();
  #lastTime?: GpsTime;

  constructor(
    readonly name: string,
    readonly markerEcef: Vector3,
    private readonly bands: readonly GpsBand[],
    private readonly grade: ReceiverGrade,
    private readonly world: World,
  ) {
    this.#place = toGeodetic(markerEcef);
    this.#frame = localFrame(this.#place);
    this.#random = new Random(world.seed, `${name} noise`);
    this.#clockPhaseRad = this.#random.angleRad();
  }

  /**
   * The bytes of the epoch due at this time, which must be later than the last. Like a u-blox, the receiver measures
   * on the millisecond of its own clock that is nearest to that time. A GPS or QZSS satellite's whole ephemeris is
   * passed on as soon as it is seen, and again every 30 s.
   */
  observe(due: GpsTime): Uint8Array {
    const instant = this.#instant(due);
    const satellites: SatelliteObservation[] = [];
    const navigation: Uint8Array[] = [];
    const navigationFrame = Math.floor(due / NAVIGATION_FRAME_S);
    for (const satellite of this.world.satellites) {
      const { elevationRad } = lookAngles(
        this.#frame,
        subtract(satellite.trueState(due).positionEcef, this.markerEcef),
      );
      if (elevationRad < CUT_OFF_RAD) {
        this.#tracks.delete(satellite);
        continue;
      }
      const track = this.#tracks.get(satellite) ?? this.#acquire(satellite);
      satellites.push(this.#measure(satellite, track, instant));
      if (track.navigationFrame !== navigationFrame && isInSubframes(satellite)) {
        navigation.push(...encodeSfrbx(satellite.broadcast(due), due));
      }
      track.navigationFrame = navigationFrame;
    }
    return concatenate([...navigation, this.#encoder.encode({ time: instant.time, satellites })]);
  }

  /** The ephemerides of the tracked satellites that its bytes lack, rounded as they are on the air. */
  otherEphemerides(time: GpsTime): Ephemeris[] {
    return [...this.#tracks.keys()].flatMap((satellite) => {
      if (isInSubframes(satellite)) return [];
      const payload = encodeEphemeris(satellite.broadcast(time));
      return decodeEphemeris({ type: new BitReader(payload).unsigned(RTCM_TYPE_BITS), payload }, time) ?? [];
    });
  }

  #instant(due: GpsTime): Instant {
    const elapsedS = due - (this.#lastTime ?? due);
    this.#lastTime = due;
    const clockAngleRad = CLOCK_RATE_RAD_S * due + this.#clockPhaseRad;
    const clockS =
      this.grade.clockSwingS * Math.sin(clockAngleRad) + this.#random.normal(CLOCK_JITTER_M / SPEED_OF_LIGHT_M_S);
    const sun = sunEcef(due);
    return {
      time: addSeconds(due, Math.round(clockS * 1000) / 1000),
      elapsedS,
      clockS,
      clockDriftSS: this.grade.clockSwingS * CLOCK_RATE_RAD_S * Math.cos(clockAngleRad),
      antennaEcef: add(this.markerEcef, solidTideEcef(this.markerEcef, due, sun)),
      sunEcef: sun,
      troposphere: new Troposphere(this.#place, due),
      extraZenithWetM: this.world.atmosphere.extraZenithWetM(this.#place, due),
    };
  }

  #acquire(satellite: SimulatedSatellite): Track {
    const system = systemOf(satellite.id);
    const channels = this.bands.map((band) => {
      const code = satellite.plan.codes[band];
      const hardware = new Random(this.world.seed, `${this.name} bias ${system === 'G' ? '' : system}${band}`);
      const { codeM, phaseCycles } = satellite.bias(bandOf(code));
      const bias = { codeM: codeM + hardware.normal(1), phaseCycles: phaseCycles + hardware.between(-0.5, 0.5) };
      return new Channel(system, code, bias, this.grade, this.#random);
    });
    const track = { channels, windUpCycles: 0 };
    this.#tracks.set(satellite, track);
    return track;
  }

  #measure(satellite: SimulatedSatellite, track: Track, instant: Instant): SatelliteObservation {
    const { time, clockS, antennaEcef, troposphere } = instant;
    const { satelliteEcef, rangeM } = signalPath(satellite, antennaEcef, time, -clockS);
    const laterRangeM = signalPath(satellite, antennaEcef, time, DOPPLER_STEP_S - clockS).rangeM;
    const look = lookAngles(this.#frame, subtract(satelliteEcef, antennaEcef));
    const { elevationRad } = look;
    const troposphereM =
      troposphere.delayM(elevationRad) + instant.extraZenithWetM * troposphere.wetMapping(elevationRad);
    track.windUpCycles = windUpCycles(satelliteEcef, instant.sunEcef, antennaEcef, this.#frame, track.windUpCycles);
    const propagation = {
      rangeM: rangeM + troposphereM + SPEED_OF_LIGHT_M_S * clockS,
      rangeRateMS: (laterRangeM - rangeM) / DOPPLER_STEP_S + SPEED_OF_LIGHT_M_S * instant.clockDriftSS,
      ionosphereM: this.world.atmosphere.slantIonosphereM(this.#place, look, time),
      windUpCycles: track.windUpCycles,
      elevationRad,
    };
    return {
      satellite: satellite.id,
      signals: track.channels.map((channel) => channel.measure(propagation, instant.elapsedS)),
    };
  }
}
