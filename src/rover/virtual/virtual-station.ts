import { ELEVATION_MASK_RAD } from '../../estimation/residuals';
import { median, mostCommon } from '../../estimation/statistics';
import { MSM_SYSTEMS } from '../../formats/rtcm/msm-tables';
import { carrierOf, type Carrier } from '../../gnss/carriers';
import type { KeplerEphemeris } from '../../gnss/ephemeris';
import type { ObservationEpoch, SignalObservation } from '../../gnss/observations';
import { systemOf, type SatelliteId, type SignalCode } from '../../gnss/signals';
import { emission, Site, type Orbit, type Sight } from '../../gnss/site';
import type { GpsTime } from '../../gnss/time';
import { LONGEST_PHASE_GAP_S } from '../../gnss/tracking';
import type { Vector3 } from '../../gnss/vector';
import { windUpCycles } from '../../gnss/wind-up';
import type { CorrectionModel, Corrections, SatelliteCorrection, SignalCorrection } from '../corrections';

/** One signal's observations less the modelled range: the corrections of eq. 8 with their signs turned. */
interface Excess {
  readonly satellite: SatelliteId;
  readonly carrier: Carrier;
  readonly ephemeris: KeplerEphemeris;
  readonly biases: SignalCorrection;
  readonly time: GpsTime;
  readonly codeM: number;
  readonly phaseM: number;
}

interface View {
  readonly satellite: SatelliteId;
  readonly orbit: Orbit;
  readonly sight: Sight;
  readonly phaseOffered: boolean;
  readonly signals: readonly Excess[];
}

export interface VirtualEpoch extends ObservationEpoch {
  readonly ephemerides: readonly KeplerEphemeris[];
}

const USUAL_RANGE_M = 22e6;
/**
 * RTCM has no way to say that a satellite's atmosphere is poorly known, and a rover beside the station takes it to be
 * exact. So phase is withheld beyond this error, about a quarter of a cycle. It returns at a lower one, not to flicker.
 */
const PHASE_SD_M = { withheld: 0.05, offered: 0.04 };
/** What all satellites gain in one epoch beyond this is a change of the network's datum, and not of the sky. */
const COMMON_STEP_M = { codeM: 3, phaseM: 0.03 };

export const isSameEphemeris = (a: KeplerEphemeris, b: KeplerEphemeris | undefined): boolean =>
  a.orbitTime === b?.orbitTime && a.issue === b.issue && a.message === b.message;

const keyOf = ({ satellite, carrier }: Excess): string => satellite + carrier.band;

/** What a perfect receiver, with no antenna offsets, would observe at one place according to the corrections. */
export class VirtualStation {
  private readonly last = new Map<string, Excess>();
  private readonly offsets = new Map<Carrier, { codeM: number; phaseM: number }>();
  private readonly codes = new Map<Carrier, SignalCode>();
  private readonly windUps = new Map<SatelliteId, number>();
  private readonly withPhase = new Set<SatelliteId>();

  constructor(readonly positionEcef: Vector3) {}

  observe(model: CorrectionModel, time: GpsTime): VirtualEpoch | undefined {
    const corrections = model.correctionsAt(this.positionEcef, time);
    if (!corrections) return undefined;
    // Tides and wind-up are put in, since the rover's own observations hold them too.
    const site = new Site(this.positionEcef, time, corrections.models);
    const views = [...corrections.satellites].flatMap(([satellite, correction]) => {
      const orbit = model.orbitOf(satellite);
      return (orbit && !correction.ageing && this.view(site, satellite, orbit, correction, corrections)) || [];
    });
    const byCarrier = Map.groupBy(
      views.flatMap(({ signals }) => signals),
      ({ carrier }) => carrier,
    );
    for (const [carrier, signals] of byCarrier) this.followDatum(carrier, signals);
    const satellites = views.map((view) => ({ satellite: view.satellite, signals: this.signalsOf(site, view) }));
    return views.length > 0
      ? { time, satellites, ephemerides: views.map(({ signals }) => signals[0].ephemeris) }
      : undefined;
  }

  private view(
    site: Site,
    satellite: SatelliteId,
    orbit: Orbit,
    correction: SatelliteCorrection,
    { zenithDelayM }: Corrections,
  ): View | undefined {
    const { ephemeris } = orbit;
    // GLONASS has no integer ambiguities to offer.
    if (ephemeris.kind !== 'kepler') return undefined;
    const sight = site.sight(emission(orbit, site.time, USUAL_RANGE_M));
    if (!(sight.elevationRad >= ELEVATION_MASK_RAD)) return undefined;
    const commonM = correction.troposphereM + zenithDelayM * sight.wetMapping - correction.clockM;
    const signals = correction.signals.flatMap((biases) => {
      const carrier = carrierOf(systemOf(satellite), biases.code);
      if (!carrier) return [];
      const delayM = carrier.ionosphereFactor * correction.ionosphereM;
      const [codeM, phaseM] = [commonM + delayM - biases.codeBiasM, commonM - delayM - (biases.phaseBiasM ?? NaN)];
      return { satellite, carrier, ephemeris, biases, time: site.time, codeM, phaseM };
    });
    const sdM = Math.hypot(correction.ionosphereSdM, correction.geometrySdM * sight.wetMapping);
    const phaseOffered = sdM < (this.withPhase.has(satellite) ? PHASE_SD_M.withheld : PHASE_SD_M.offered);
    if (phaseOffered) this.withPhase.add(satellite);
    else this.withPhase.delete(satellite);
    return signals.length > 0 ? { satellite, orbit, sight, phaseOffered, signals } : undefined;
  }

  /** The same signal at its last epoch, if its phase goes on from there. */
  private before(signal: Excess): Excess | undefined {
    const before = this.last.get(keyOf(signal));
    const gapS = signal.time - (before?.time ?? NaN);
    const continues = before?.biases.discontinuity === signal.biases.discontinuity;
    return continues && gapS > 0 && gapS <= LONGEST_PHASE_GAP_S ? before : undefined;
  }

  /** Each carrier's corrections have a free offset. Its steps are taken out, or a rover would take them for slips. */
  private followDatum(carrier: Carrier, signals: readonly Excess[]): void {
    const pairs = signals.flatMap((now) => {
      const before = this.before(now);
      return before ? { now, before } : [];
    });
    const offset = this.offsets.get(carrier);
    if (!offset || pairs.length === 0) {
      this.offsets.set(carrier, { codeM: 0, phaseM: 0 });
      this.codes.set(carrier, trackingCode(carrier, signals));
      return;
    }
    const comparable = pairs.filter(({ now, before }) => isSameEphemeris(now.ephemeris, before.ephemeris));
    for (const kind of ['codeM', 'phaseM'] as const) {
      const stepsM = comparable.map(({ now, before }) => now[kind] - before[kind]).filter(Number.isFinite);
      const stepM = stepsM.length > 0 ? median(stepsM) : 0;
      if (Math.abs(stepM) > COMMON_STEP_M[kind]) offset[kind] -= stepM;
    }
  }

  private signalsOf(site: Site, { satellite, orbit, sight, phaseOffered, signals }: View): SignalObservation[] {
    const shifted = (signal: Excess, kind: 'codeM' | 'phaseM'): number =>
      signal[kind] + (this.offsets.get(signal.carrier)?.[kind] ?? 0);
    // A rover places the satellite by the pseudorange, so that has to be the one that placed it here.
    const state = emission(orbit, site.time, sight.rangeM + shifted(signals[0], 'codeM'));
    const { rangeM } = site.sight(state);
    const { sunEcef, positionEcef, frame } = site;
    const earlier = this.windUps.get(satellite);
    const windUp = sunEcef ? windUpCycles(state.positionEcef, sunEcef, positionEcef, frame, earlier) : 0;
    this.windUps.set(satellite, windUp);
    return signals.map((signal) => {
      const { carrier, biases } = signal;
      const lostLock = this.before(signal) === undefined;
      this.last.set(keyOf(signal), signal);
      const hasPhase = phaseOffered && biases.integer && biases.phaseBiasM !== undefined;
      return {
        code: this.codes.get(carrier) ?? biases.code,
        pseudorangeM: rangeM + shifted(signal, 'codeM'),
        phaseCycles: hasPhase ? (rangeM + shifted(signal, 'phaseM')) / carrier.wavelengthM + windUp : undefined,
        // Rovers mask and weight a base's signals by their strength, so it is that of an open sky.
        strengthDbHz: Math.round(38 + 12 * Math.sin(sight.elevationRad)),
        lostLock,
        halfCycleUnresolved: false,
      };
    });
  }
}

/** One name for all of a carrier's signals: the network has aligned them, and a rover must not shift some again. */
function trackingCode({ system, band, modes }: Carrier, signals: readonly Excess[]): SignalCode {
  const known = Object.values(MSM_SYSTEMS.find((table) => table.system === system)?.codes ?? {});
  const places = signals.map(({ biases }) => known.indexOf(biases.code)).filter((place) => place >= 0);
  return known[mostCommon(places) ?? -1] ?? `${band}${modes[0]}`;
}
