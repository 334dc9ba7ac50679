// The messages of CLAS come one after another over 30 s, and fit each other only within such a cycle.
import { EVERY_NETWORK } from '../../../formats/cssr/messages';
import type { OrbitCorrection, StecPolynomial, StecResiduals, TroposphereGrid } from '../../../formats/cssr/messages';
import type { SatelliteId, SignalCode } from '../../../gnss/signals';
import type { GpsTime } from '../../../gnss/time';
import type { SignalCorrection } from '../../corrections';
import type { History, With } from './history';

export interface SatelliteSet {
  readonly orbit: OrbitCorrection;
  readonly rangeAccuracyM?: number;
  readonly stec: StecPolynomial & StecResiduals;
  /** In the rover's signs. */
  readonly signals: readonly SignalCorrection[];
  /** When the network had last only just taken the satellite up. Absent if that was not seen. */
  readonly unsettledAt?: GpsTime;
  /** The service's own counters. */
  readonly counters: ReadonlyMap<SignalCode, number>;
}

/** One network's atmosphere, with the biases and orbits that it was made with. */
export interface NetworkSet {
  readonly network: number;
  readonly time: GpsTime;
  readonly gridPoints: number;
  readonly troposphere: TroposphereGrid;
  /** Its clocks come from the same network as this message. */
  readonly orbits: With<'orbits'>;
  readonly satellites: ReadonlyMap<SatelliteId, SatelliteSet>;
}

/** The service keeps a phase bias within its field by steps of 100 cycles, which it does not count. */
const WRAP_M = 10;
/** The counter has two bits, so it cannot vouch for more than three updates. */
const LONGEST_VOUCHED_S = 90;
/** Code biases and accuracies change so slowly that a lost message does no harm. */
const SLOW_INTERVALS = 4;

/** A satellite is new to a network while it was in no recent set, and for as long after as its quality is unknown. */
function unsettledAtOf(
  satellite: SatelliteId,
  { qualityTecu }: StecPolynomial,
  time: GpsTime,
  recent: readonly NetworkSet[],
): GpsTime | undefined {
  const last = recent.find(({ satellites }) => satellites.has(satellite));
  const was = last?.satellites.get(satellite)?.unsettledAt;
  if (!last) return recent.length > 0 || qualityTecu === undefined ? time : undefined;
  return was === last.time && qualityTecu === undefined ? time : was;
}

/**
 * Undefined until all its parts have come. `recent` are the network's sets before it, newest first. `newArc` numbers
 * each phase that does not continue them.
 */
export function networkSet(
  history: History,
  network: number,
  { recent, newArc }: { readonly recent: readonly NetworkSet[]; newArc(): number },
): NetworkSet | undefined {
  const before = recent.at(0);
  const grid = history.all('stecResiduals', network).at(-1);
  if (grid?.gridPoints === undefined || grid.time <= (before?.time ?? -Infinity)) return undefined;
  const { time, gridPoints } = grid;
  const troposphere = history.validAt('troposphere', network, time)?.troposphere;
  const polynomials = history.validAt('stecPolynomials', network, time);
  const phases = history.validAt('phaseBiases', network, time);
  if (!troposphere || polynomials?.time !== time || !phases) return undefined;
  const orbits = history.validAt('orbits', history.orbitScopeOf(network), phases.time);
  const commonCodes = history.validAt('codeBiasesM', EVERY_NETWORK, phases.time, SLOW_INTERVALS)?.codeBiasesM;
  const ownCodes = history.validAt('codeBiasesM', network, phases.time, SLOW_INTERVALS)?.codeBiasesM;
  const commonPhases = history.validAt('phaseBiases', EVERY_NETWORK, phases.time)?.phaseBiases;
  const lacksCommonPhases = !commonPhases && history.all('phaseBiases', EVERY_NETWORK).length > 0;
  if (!orbits || !commonCodes || lacksCommonPhases) return undefined;
  const accuracies = history.validAt('rangeAccuraciesM', EVERY_NETWORK, time, SLOW_INTERVALS)?.rangeAccuraciesM;

  const vouching = before && time - before.time <= LONGEST_VOUCHED_S ? before : undefined;
  const satellites = new Map<SatelliteId, SatelliteSet>();
  for (const [satellite, residuals] of grid.stecResiduals) {
    const [orbit, polynomial] = [orbits.orbits.get(satellite), polynomials.stecPolynomials.get(satellite)];
    if (!orbit || !polynomial) continue;
    const last = vouching?.satellites.get(satellite);
    const unsettledAt = unsettledAtOf(satellite, polynomial, time, vouching ? recent : []);
    const integer = unsettledAt !== time;
    const signals: SignalCorrection[] = [];
    const counters = new Map<SignalCode, number>();
    for (const [code, own] of phases.phaseBiases.get(satellite) ?? []) {
      const common = commonPhases ? commonPhases.get(satellite)?.get(code) : { biasM: 0, discontinuity: 0 };
      const commonCodeM = commonCodes.get(satellite)?.get(code);
      const ownCodeM = ownCodes ? ownCodes.get(satellite)?.get(code) : 0;
      if (!common || commonCodeM === undefined || ownCodeM === undefined) continue;
      const phaseBiasM = -(own.biasM + common.biasM);
      const counter = 4 * common.discontinuity + own.discontinuity;
      const was =
        last?.counters.get(code) === counter ? last.signals.find((signal) => signal.code === code) : undefined;
      const continues = was?.phaseBiasM !== undefined && Math.abs(phaseBiasM - was.phaseBiasM) < WRAP_M;
      const discontinuity = continues ? was.discontinuity : newArc();
      signals.push({ code, codeBiasM: -(commonCodeM + ownCodeM), phaseBiasM, discontinuity, integer });
      counters.set(code, counter);
    }
    const stec = { ...polynomial, ...residuals };
    if (signals.length > 0)
      satellites.set(satellite, {
        orbit,
        rangeAccuracyM: accuracies?.get(satellite),
        stec,
        signals,
        unsettledAt,
        counters,
      });
  }
  return { network, time, gridPoints, troposphere, orbits, satellites };
}
