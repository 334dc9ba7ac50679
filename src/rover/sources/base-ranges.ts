import { median } from '../../estimation/statistics';
import { LIGHT_MS_M } from '../../formats/rtcm/observation-message';
import type { Ephemeris } from '../../gnss/ephemeris';
import { EARTH_ROTATION_RAD_S } from '../../gnss/geodesy';
import type { SatelliteObservation } from '../../gnss/observations';
import { satelliteState } from '../../gnss/orbit';
import { bandOf, frequencyHz, SPEED_OF_LIGHT_M_S, systemOf } from '../../gnss/signals';
import { addSeconds, type GpsTime } from '../../gnss/time';
import { distance, type Vector3 } from '../../gnss/vector';

export interface BaseSatellite {
  readonly observed: SatelliteObservation;
  readonly ephemeris: Ephemeris;
}

/** What a code would be without the atmosphere and the receiver's clock. A code of 0 puts it off by up to 100 m. */
function expectedCodeM(ephemeris: Ephemeris, antennaEcef: Vector3, time: GpsTime, codeM: number): number {
  const { positionEcef, clockS } = satelliteState(ephemeris, addSeconds(time, -codeM / SPEED_OF_LIGHT_M_S));
  const sweptM2 = positionEcef[0] * antennaEcef[1] - positionEcef[1] * antennaEcef[0];
  const sagnacM = (EARTH_ROTATION_RAD_S * sweptM2) / SPEED_OF_LIGHT_M_S;
  return distance(positionEcef, antennaEcef) + sagnacM - clockS * SPEED_OF_LIGHT_M_S;
}

/**
 * RTCM 1001 and 1003 give ranges modulo a millisecond. The base's position supplies the rest, up to a whole number
 * of milliseconds that all satellites share with the receiver's clock, which the standard keeps near zero.
 */
export function withWholeRanges(
  satellites: readonly BaseSatellite[],
  antennaEcef: Vector3,
  time: GpsTime,
): BaseSatellite[] {
  let clockM: number | undefined;
  return satellites.map(({ observed, ephemeris }) => {
    const partialM = observed.signals.at(0)?.pseudorangeM;
    if (partialM === undefined || partialM > 2 * LIGHT_MS_M) return { observed, ephemeris };
    const missingM = expectedCodeM(ephemeris, antennaEcef, time, 0) - partialM;
    const wholeMs = Math.round((missingM + (clockM ?? 0)) / LIGHT_MS_M);
    clockM ??= wholeMs * LIGHT_MS_M - missingM;
    const signals = observed.signals.map((signal) => {
      const { code, pseudorangeM, phaseCycles } = signal;
      const channel = ephemeris.kind === 'glonass' ? ephemeris.channel : undefined;
      const cyclesPerMs = (frequencyHz(systemOf(observed.satellite), bandOf(code), channel) ?? 0) / 1000;
      return {
        ...signal,
        pseudorangeM: pseudorangeM === undefined ? undefined : pseudorangeM + wholeMs * LIGHT_MS_M,
        phaseCycles: phaseCycles === undefined ? undefined : phaseCycles + wholeMs * cyclesPerMs,
      };
    });
    return { observed: { ...observed, signals }, ephemeris };
  });
}

/** How far a typical code lies from what the station's position implies, once each system's clock is taken out. */
export function codeMisfitM(satellites: readonly BaseSatellite[], antennaEcef: Vector3, time: GpsTime): number {
  const bySystem = Map.groupBy(satellites, ({ observed }) => systemOf(observed.satellite));
  const misfitsM = [...bySystem.values()].flatMap((own) => {
    const residualsM = own.flatMap(({ observed, ephemeris }) => {
      const codeM = observed.signals.find(({ pseudorangeM }) => pseudorangeM !== undefined)?.pseudorangeM;
      return codeM === undefined ? [] : codeM - expectedCodeM(ephemeris, antennaEcef, time, codeM);
    });
    const clockM = residualsM.length > 1 ? median(residualsM) : undefined;
    return clockM === undefined ? [] : residualsM.map((residualM) => Math.abs(residualM - clockM));
  });
  return misfitsM.length > 0 ? median(misfitsM) : 0;
}
