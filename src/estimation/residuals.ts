import type { AntennaCalibration } from '../gnss/antenna';
import { RAD_PER_DEG } from '../gnss/geodesy';
import { receiverAntennaRangeM } from '../gnss/phase-centre';
import { inertialVelocityEcef, type SatelliteState } from '../gnss/orbit';
import { frequencyHz, SPEED_OF_LIGHT_M_S, type SatelliteId } from '../gnss/signals';
import { emission, type Orbit, type Sight, type Site } from '../gnss/site';
import type { GpsTime } from '../gnss/time';
import type { TrackedSatellite, TrackedSignal } from '../gnss/tracking';
import { windUpCycles } from '../gnss/wind-up';
import { median } from './statistics';

const ELEVATION_MASK_DEG = 5;
export const ELEVATION_MASK_RAD = ELEVATION_MASK_DEG * RAD_PER_DEG;
/** A pseudorange this far from the others' would misplace its satellite by a millimetre of range. */
const BLUNDER_M = 300;

/** A tracked satellite, placed by its own pseudorange. */
export interface PlacedSatellite extends TrackedSatellite {
  readonly orbit: Orbit;
  readonly pseudorangeM: number;
  readonly state: SatelliteState;
}

/** Observed minus computed, in metres. The receiver's clock is still in the phase; the code is rid of most of it. */
export interface SignalResidual {
  readonly signal: TrackedSignal;
  readonly codeM?: number;
  readonly phaseM?: number;
}

export interface SatelliteResiduals {
  readonly satellite: SatelliteId;
  readonly orbit: Orbit;
  readonly sight: Sight;
  readonly signals: readonly SignalResidual[];
  /** A pseudorange that fits the receiver's clock. */
  readonly pseudorangeM: number;
}

export const hasCode = ({ pseudorangeM }: TrackedSignal): boolean => pseudorangeM !== undefined;

export function placeSatellites(
  tracked: readonly TrackedSatellite[],
  time: GpsTime,
  orbitOf: (satellite: SatelliteId) => Orbit | undefined,
): PlacedSatellite[] {
  const placed: PlacedSatellite[] = [];
  for (const { satellite, signals } of tracked) {
    const orbit = orbitOf(satellite);
    const pseudorangeM = signals.find(hasCode)?.pseudorangeM;
    if (!orbit || pseudorangeM === undefined) continue;
    const state = emission(orbit, time, pseudorangeM);
    if (Number.isFinite(state.positionEcef[0]))
      placed.push({ satellite, signals: onOwnChannel(signals, orbit), orbit, pseudorangeM, state });
  }
  return placed;
}

/** The tracker knows no GLONASS channel, and has taken the phase as channel 0's. */
function onOwnChannel(signals: readonly TrackedSignal[], { ephemeris }: Orbit): readonly TrackedSignal[] {
  if (ephemeris.kind !== 'glonass') return signals;
  return signals.map((signal) => {
    const { carrier, code, pseudorangeM, phaseM, strengthDbHz, arc, halfCycleUnresolved } = signal;
    const wavelengthM = SPEED_OF_LIGHT_M_S / (frequencyHz('R', carrier.band, ephemeris.channel) ?? NaN);
    const ownM = phaseM === undefined ? undefined : (phaseM / carrier.wavelengthM) * wavelengthM;
    return { carrier, code, pseudorangeM, phaseM: ownM, strengthDbHz, arc, halfCycleUnresolved };
  });
}

/** The paper's a priori corrections (section 2) for one receiver. Stations and rovers share it, so they agree. */
export class ResidualModel {
  private readonly windUps = new Map<SatelliteId, number>();

  /** Includes satellites below the mask. */
  residuals(site: Site, satellites: readonly PlacedSatellite[], antenna?: AntennaCalibration): SatelliteResiduals[] {
    const sights = satellites.map(({ state }) => site.sight(state));
    const clockM = median(satellites.map(({ pseudorangeM }, k) => pseudorangeM - sights[k].rangeM));
    return satellites.map(({ satellite, orbit, signals, state, pseudorangeM }, k) => {
      let sight = sights[k];
      for (let pass = 0; pass < 3 && Math.abs(pseudorangeM - sight.rangeM - clockM) > BLUNDER_M; pass++) {
        pseudorangeM = sight.rangeM + clockM;
        state = emission(orbit, site.time, pseudorangeM);
        sight = site.sight(state);
      }
      const windUp = this.windUp(site, orbit, state);
      const residuals = signals.map((signal): SignalResidual => {
        const { system, band, wavelengthM } = signal.carrier;
        const modelM = sight.rangeM + (antenna ? receiverAntennaRangeM(antenna, system, band, sight) : 0);
        const codeM = (signal.pseudorangeM ?? Infinity) - modelM - clockM;
        return {
          signal,
          codeM: Math.abs(codeM) <= BLUNDER_M ? codeM : undefined,
          phaseM: signal.phaseM === undefined ? undefined : signal.phaseM - modelM - windUp * wavelengthM,
        };
      });
      return { satellite, orbit, sight, signals: residuals, pseudorangeM };
    });
  }

  private windUp(
    { sunEcef, orbitNormal, positionEcef, frame, time }: Site,
    { ephemeris }: Orbit,
    state: SatelliteState,
  ): number {
    if (!sunEcef) return 0;
    const { satellite } = ephemeris;
    const facingEcef = orbitNormal ? inertialVelocityEcef(ephemeris, time) : sunEcef;
    const cycles = windUpCycles(state.positionEcef, facingEcef, positionEcef, frame, this.windUps.get(satellite));
    this.windUps.set(satellite, cycles);
    return cycles;
  }
}
