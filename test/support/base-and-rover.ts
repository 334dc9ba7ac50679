import { expect } from 'vitest';
import { frameOf } from '../../src/formats/rtcm/frame';
import { MsmEncoder } from '../../src/formats/rtcm/msm-encoder';
import { encodePosition } from '../../src/formats/rtcm/station';
import { RoverEngine } from '../../src/rover/engine';
import { DEFAULT_SETTINGS } from '../../src/rover/settings';
import { dataBytes, joinBytes } from './bytes';
import { decodeGnss } from './decoded';

/** From RTKLIB's static vector and the base's header. */
export const SANTO_DOMINGO_ROVER = [2077971.294, -5684020.9208, 2006789.7153];

/** The header of one of Santo Domingo's files, and its 40 epochs from 13:30 on. */
export function tenMinutesOf(name) {
  const [header, ...epochs] = Buffer.from(dataBytes(`santo-domingo/${name}.obs`))
    .toString('latin1')
    .split(/^(?=> )/m);
  return Buffer.from(header + epochs.filter((epoch) => epoch.startsWith('> 2022 02 25 13 3')).join(''), 'latin1');
}

let santoDomingoData;

/** Ten minutes that two F9P 1.2 km apart both observed, at 15 s. */
export function santoDomingo() {
  if (santoDomingoData) return santoDomingoData;
  const [base, rover] = ['base', 'rover'].map((name) => decodeGnss(tenMinutesOf(name)));
  expect([base.epochs.length, rover.epochs.length]).toEqual([40, 40]);
  const { ephemerides } = decodeGnss(dataBytes('santo-domingo/base.nav'));
  const baseEcef = base.receivers[0].markerEcef;
  return (santoDomingoData = { base: base.epochs, rover: rover.epochs, baseEcef, ephemerides });
}

export const positionFrame = (antennaEcef, rest = {}) =>
  frameOf(encodePosition({ stationId: 7, antennaEcef, ...rest }));

/** Epochs as MSM7, each after the frames that `before` gives for its index. */
export function msmStream(epochs, before = () => []) {
  const encoder = new MsmEncoder({ stationId: 7, level: 7 });
  return joinBytes(...epochs.flatMap((epoch, index) => [before(index), encoder.encode(epoch)]));
}

/** Solves as the command line does, in chunks of a size; with none, all the corrections go first. */
export function solveBytes(
  receiver,
  corrections,
  { ephemerides = [], antennas = [], chunkBytes = 0, settings = {} } = {},
) {
  const engine = new RoverEngine({
    settings: { ...DEFAULT_SETTINGS, ...settings },
    products: { ephemerides, antennas },
    receiverName: 'ROVER',
    correctionsName: 'BASE',
    pacing: 'recorded',
  });
  const outputs = chunkBytes ? [] : [...engine.push('corrections', corrections), ...engine.end('corrections')];
  const left = { receiver, corrections };
  while (!engine.finished) {
    const link = engine.wants;
    const chunk = left[link].subarray(0, chunkBytes || 65_536);
    left[link] = left[link].subarray(chunk.length);
    outputs.push(...(chunk.length > 0 ? engine.push(link, chunk) : engine.end(link)));
  }
  return {
    solutions: outputs.flatMap(({ solution }) => solution ?? []),
    notices: outputs.flatMap(({ text }) => text ?? []),
  };
}
