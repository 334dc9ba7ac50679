import { LIGHT_MS_M } from '../../formats/rtcm/observation-message';
import type { KeplerEphemeris } from '../../gnss/ephemeris';
import type { SatelliteObservation } from '../../gnss/observations';
import { satelliteState } from '../../gnss/orbit';
import { bandOf, frequencyHz, SPEED_OF_LIGHT_M_S, systemOf } from '../../gnss/signals';
import type { GpsTime } from '../../gnss/time';
import { distance, type Vector3 } from '../../gnss/vector';
import type { StationEpoch } from '../../network/station';

/**
 * RTCM 1001 and 1003 give ranges modulo a millisecond. The base's position supplies the rest, up to a whole number
 * of milliseconds that all satellites share with the receiver's clock, which the standard keeps near zero.
 */
export function withWholeRanges(
  satellites: readonly { readonly observed: SatelliteObservation; readonly ephemeris: KeplerEphemeris }[],
  antennaEcef: Vector3,
  time: GpsTime,
): SatelliteObservation[] {
  let clockM: number | undefined;
  return satellites.map(({ observed, ephemeris }) => {
    const partialM = observed.signals.at(0)?.pseudorangeM;
    if (partialM === undefined || partialM > 2 * LIGHT_MS_M) return observed;
    const { positionEcef, clockS } = satelliteState(ephemeris, time);
    const missingM = distance(positionEcef, antennaEcef) - clockS * SPEED_OF_LIGHT_M_S - partialM;
    const wholeMs = Math.round((missingM + (clockM ?? 0)) / LIGHT_MS_M);
    clockM ??= wholeMs * LIGHT_MS_M - missingM;
    const signals = observed.signals.map((signal) => {
      const { code, pseudorangeM, phaseCycles } = signal;
      const cyclesPerMs = (frequencyHz(systemOf(observed.satellite), bandOf(code)) ?? 0) / 1000;
      return {
        ...signal,
        pseudorangeM: pseudorangeM === undefined ? undefined : pseudorangeM + wholeMs * LIGHT_MS_M,
        phaseCycles: phaseCycles === undefined ? undefined : phaseCycles + wholeMs * cyclesPerMs,
      };
    });
    return { ...observed, signals };
  });
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;

/** How far a typical code lies from what the station's position implies, once each system's clock is taken out. */
export function codeMisfitM({ satellites }: StationEpoch): number {
  const bySystem = Map.groupBy(satellites.values(), ({ satellite }) => systemOf(satellite));
  const misfitsM = [...bySystem.values()].flatMap((own) => {
    const codesM = own.flatMap(({ signals }) => signals[0].codeM ?? []);
    const clockM = median(codesM);
    return codesM.map((codeM) => Math.abs(codeM - clockM));
  });
  return median(misfitsM);
}
