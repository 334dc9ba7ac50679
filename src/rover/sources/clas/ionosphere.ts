// The slant ionosphere of CLAS at the rover: between the grid's points, and between its updates of every 30 s.
import { ionosphereGrowth } from '../../../estimation/spatial-errors';
import { median } from '../../../estimation/statistics';
import { carrierOf } from '../../../gnss/carriers';
import { L1_HZ, systemOf, type SatelliteId } from '../../../gnss/signals';
import { distance } from '../../../gnss/vector';
import type { GridPlace, Interpolated } from './grid-place';
import type { NetworkSet, SatelliteSet } from './network-set';

const L1_M_PER_TECU = 40.3e16 / L1_HZ ** 2;

export interface SlantIonosphere {
  readonly delayM: number;
  /** From how much the grid's values differ around the rover, and from its place among them. */
  readonly interpolationSdM: number;
  readonly source: number;
}

/** How the correction changed from update to update, beyond what the satellites of its system share. */
export interface Trend {
  readonly rateMS: number;
  /** The number of changes that it rests on. */
  readonly count: number;
  /** Of those changes about the rate, summed. */
  readonly scatterM2: number;
}

/** A grid point is itself interpolated, from stations that are typically this far from it. */
const STATION_DISTANCE_M = 20_000;

/** The variance of a difference over 10 km, as the differences between these points imply it. */
function roughness({ around }: Interpolated): number {
  const pairs = around.flatMap((a, k) =>
    around
      .slice(0, k)
      .map((b) => (a.value - b.value) ** 2 / ionosphereGrowth(distance(a.positionEcef, b.positionEcef))),
  );
  return pairs.reduce((sum, each) => sum + each / pairs.length, 0);
}

const delayOf = ({ stec }: SatelliteSet, place: GridPlace, residual?: Interpolated): number =>
  L1_M_PER_TECU * (place.polynomial(stec.termsTecu) + (residual?.value ?? NaN));

export function slantIonosphere(known: SatelliteSet, place: GridPlace): SlantIonosphere | undefined {
  const residual = place.interpolate(known.stec.valuesTecu);
  if (!residual) return undefined;
  const { ionosphereGrowth: growth, source } = residual.weights;
  return {
    delayM: delayOf(known, place, residual),
    interpolationSdM: L1_M_PER_TECU * Math.sqrt(roughness(residual) * (growth + ionosphereGrowth(STATION_DISTANCE_M))),
    source,
  };
}

export const quantisationSdM = ({ stec }: SatelliteSet): number => (L1_M_PER_TECU * stec.stepTecu) / Math.sqrt(12);

interface Change {
  readonly satellite: SatelliteId;
  readonly pair: string;
  readonly changeM: number;
}

/** The delay and the phase biases trade decimetres between updates. Only what they do together is the ionosphere. */
function changeOf(satellite: SatelliteId, now: SatelliteSet, before: SatelliteSet, place: GridPlace): Change | [] {
  const continuing = now.signals.flatMap(({ code, discontinuity, phaseBiasM = NaN }) => {
    const wasM = before.signals.find((signal) => signal.discontinuity === discontinuity)?.phaseBiasM;
    const carrier = carrierOf(systemOf(satellite), code);
    return carrier && wasM !== undefined ? { code, carrier, changeM: phaseBiasM - wasM } : [];
  });
  const [first] = continuing;
  // Of two tracking modes on one band, the later is the one that every satellite sends.
  const second = continuing.findLast(({ carrier }) => carrier.rank === 1);
  const [nowM, beforeM] = [now, before].map((each) => delayOf(each, place, place.interpolate(each.stec.valuesTecu)));
  if (!second || first.carrier === second.carrier || Number.isNaN(nowM - beforeM)) return [];
  const biasesM = (second.changeM - first.changeM) / (second.carrier.ionosphereFactor - first.carrier.ionosphereFactor);
  return { satellite, pair: first.carrier.name + second.code, changeM: nowM - beforeM + biasesM };
}

/** `sets` are one network's, newest first. */
export function ionosphereTrends(sets: readonly NetworkSet[], place: GridPlace): Map<SatelliteId, Trend> {
  const steps = sets.slice(1).flatMap((before, k) => {
    const spanS = sets[k].time - before.time;
    const changes = [...sets[k].satellites].flatMap(([satellite, now]) => {
      const was = before.satellites.get(satellite);
      return was && was.unsettledAt !== before.time && now.unsettledAt !== sets[k].time
        ? changeOf(satellite, now, was, place)
        : [];
    });
    return [...Map.groupBy(changes, ({ pair }) => pair).values()].flatMap((group) => {
      const sharedM = median(group.map(({ changeM }) => changeM));
      return group.map(({ satellite, changeM }) => ({ satellite, spanS, changeM: changeM - sharedM }));
    });
  });
  const trends = new Map<SatelliteId, Trend>();
  for (const [satellite, own] of Map.groupBy(steps, (step) => step.satellite)) {
    const count = own.length;
    // The median is not led by one bad update, and one change alone is mostly noise.
    const rateMS = median(own.map(({ changeM, spanS }) => changeM / spanS)) * (count / (count + 0.5));
    const scatterM2 = own.reduce((sum, { changeM, spanS }) => sum + (changeM - rateMS * spanS) ** 2, 0);
    trends.set(satellite, { rateMS, count, scatterM2 });
  }
  return trends;
}
