import { numberOf } from '../../gnss/signals';
import { SECONDS_PER_WEEK } from '../../gnss/time';
import { BitWriter, writeFields } from '../bits';
import { MAX_FRAME_BYTES, writeFrame } from '../rtcm/frame';
import * as fields from './fields';
import type { AtmosphereMessage, BiasesMessage, ClocksMessage, StationsMessage } from './messages';
import type { CorrectionEpoch, CorrectionMessage, Envelope } from './messages';
import { ephemerisFrame } from './repeated-ephemerides';

/** As many as fit in a frame at their largest. */
const STATIONS_PER_FRAME = { stations: 60, atmosphere: 5 };

// Kept from instant to instant, since making a byte array takes longer than filling it.
const payload = new BitWriter();
let draft = new Uint8Array(0);

/** One instant of the stream. It opens with a frame that has the time, and the ephemerides follow that frame. */
export function encodeCorrections({ time, run, ephemerides, messages }: CorrectionEpoch): Uint8Array {
  const parts: CorrectionMessage[] = [];
  for (const message of messages) parts.push(...splitToFit(message));
  const room = (parts.length + ephemerides.length) * MAX_FRAME_BYTES;
  if (draft.length < room) draft = new Uint8Array(room);
  let length = 0;
  parts.forEach((message, k) => {
    length += writeFrame(draft.subarray(length), encodeMessage({ time, run, last: k === parts.length - 1 }, message));
    for (const frame of k === 0 ? ephemerides.map(ephemerisFrame) : []) {
      draft.set(frame, length);
      length += frame.length;
    }
  });
  return draft.slice(0, length);
}

function splitToFit(message: CorrectionMessage): CorrectionMessage[] {
  if (message.kind !== 'stations' && message.kind !== 'atmosphere') return [message];
  const size = STATIONS_PER_FRAME[message.kind];
  if (message.stations.length > 0 && message.stations.length <= size) return [message];
  return Array.from(
    { length: Math.ceil(message.stations.length / size) },
    (_, k) => ({ ...message, stations: message.stations.slice(k * size, (k + 1) * size) }) as CorrectionMessage,
  );
}

function encodeMessage({ time, run, last }: Envelope, message: CorrectionMessage): Uint8Array {
  const milliseconds = Math.round(time * 1000);
  const writer = writeFields(payload.clear(), fields.HEADER, {
    number: fields.MESSAGE_NUMBER,
    version: fields.VERSION,
    kind: fields.KINDS.indexOf(message.kind),
    week: Math.floor(milliseconds / (SECONDS_PER_WEEK * 1000)),
    millisecond: milliseconds % (SECONDS_PER_WEEK * 1000),
    run,
    last: Number(last),
  });
  if (message.kind === 'stations') writeStations(writer, message);
  else if (message.kind === 'biases') writeBiases(writer, message);
  else if (message.kind === 'clocks') writeClocks(writer, message);
  else writeAtmosphere(writer, message);
  return writer.peek();
}

function writeStations(writer: BitWriter, { models, stations }: StationsMessage): void {
  writeFields(writer, fields.STATIONS, {
    solidTide: Number(models.solidTide),
    windUp: Number(models.windUp),
    oceanLoading: Number(models.oceanLoading),
    count: stations.length,
  });
  for (const { index, positionEcef, loadingM } of stations) {
    const [x, y, z] = positionEcef;
    writeFields(writer, fields.STATION, { index, x, y, z, ...loadingM });
  }
}

function writeBiases(writer: BitWriter, { system, issue, satellites }: BiasesMessage): void {
  writeFields(writer, fields.BIASES, { system: fields.SYSTEM_IDS.indexOf(system), issue, count: satellites.length });
  for (const { satellite, ephemeris, orbitOffsetEcef, codeSdM, clockNoiseM, signals } of satellites) {
    writeFields(writer, fields.SATELLITE_BIASES, {
      number: numberOf(satellite),
      issue: ephemeris.issue,
      orbitSecondOfWeek: ephemeris.orbitSecondOfWeek,
      fnav: Number(ephemeris.fnav),
      codeSd: fields.indexOfSd(codeSdM),
      clockNoise: fields.indexOfSd(clockNoiseM),
      hasOrbitOffset: Number(orbitOffsetEcef !== undefined),
      count: signals.length,
    });
    if (orbitOffsetEcef) {
      const [x, y, z] = orbitOffsetEcef;
      writeFields(writer, fields.ORBIT_OFFSET, { x, y, z });
    }
    for (const { code, phaseBiasM, codeBiasM, discontinuity, integer } of signals) {
      const [band, mode] = [Number(code[0]), code.charCodeAt(1) - fields.FIRST_MODE];
      writeFields(writer, fields.SIGNAL_BIASES, {
        band,
        mode,
        phaseBiasM,
        codeBiasM,
        discontinuity,
        integer: +integer,
      });
    }
  }
}

function writeClocks(writer: BitWriter, { system, biasIssue, geometrySdM, satellites }: ClocksMessage): void {
  writeFields(writer, fields.CLOCKS, {
    system: fields.SYSTEM_IDS.indexOf(system),
    biasIssue,
    geometrySd: fields.indexOfSd(geometrySdM),
    count: satellites.length,
  });
  for (const { satellite, clockM, clockRateMS, ionosphereM, ionosphereRateMS, ionosphereSdM } of satellites) {
    const [number, ionosphereSd] = [numberOf(satellite), fields.indexOfSd(ionosphereSdM)];
    writeFields(writer, fields.SATELLITE_CLOCK, {
      number,
      clockM,
      clockRateMS,
      ionosphereM,
      ionosphereRateMS,
      ionosphereSd,
    });
  }
}

function bitsFor(steps: readonly number[]): number {
  const largest = steps.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
  return largest === 0 ? 0 : 33 - Math.clz32(largest);
}

function writeAtmosphere(writer: BitWriter, { system, stations }: AtmosphereMessage): void {
  writeFields(writer, fields.ATMOSPHERE, { system: fields.SYSTEM_IDS.indexOf(system), count: stations.length });
  for (const { index, zenithDelayM, satellites } of stations) {
    const ionosphere = satellites.map(({ ionosphereM }) => Math.round(ionosphereM / fields.PHASE_STEP_M));
    const geometry = satellites.map(({ geometryM }) => Math.round(geometryM / fields.PHASE_STEP_M));
    const [ionosphereBits, geometryBits, count] = [bitsFor(ionosphere), bitsFor(geometry), satellites.length];
    writeFields(writer, fields.STATION_ATMOSPHERE, { index, zenithDelayM, ionosphereBits, geometryBits, count });
    satellites.forEach(({ satellite }, k) => {
      writer.unsigned(fields.SATELLITE_NUMBER_BITS, numberOf(satellite));
      if (ionosphereBits > 0) writer.signed(ionosphereBits, ionosphere[k]);
      if (geometryBits > 0) writer.signed(geometryBits, geometry[k]);
    });
  }
}
