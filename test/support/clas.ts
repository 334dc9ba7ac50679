import { readFileSync } from 'node:fs';
import { BitReader, BitWriter } from '../../src/formats/bits';
import { concatenate } from '../../src/formats/bytes';
import { CSSR_DECODERS } from '../../src/formats/cssr/decoder';
import { readMessage } from '../../src/formats/cssr/message-reader';
import { frameOf } from '../../src/formats/rtcm/frame';
import { ubxFrameOf } from '../../src/formats/ubx/frame';
import { fromCalendar } from '../../src/gnss/time';
import { readAntennas, readClasGrid, readEphemerides, readOceanLoading } from '../../src/links/files';
import { dataPath } from './needs';

/** The recording in `clas-static`: its first second, and its published position. */
export const CLAS_START = fromCalendar(2021, 3, 19, 12);
export const CLAS_TRUTH = [-3962108.673, 3381309.574, 3668678.638];

/** The broadcast's first frames, one for each second. */
export function clasFrames(seconds) {
  const bytes = new Uint8Array(readFileSync(dataPath('clas-static/2021078M.l6')));
  return Array.from({ length: seconds }, (_, k) => bytes.slice(250 * k, 250 * (k + 1)));
}

/** The rover's first seconds, as a RINEX file. */
export function clasRover(seconds, intervalS = 1) {
  const parts = readFileSync(dataPath('clas-static/SEPT078M.21O'), 'latin1').split(/^(?=> )/m);
  const header = parts[0].replace(/^.*TIME OF LAST OBS.*\n/m, '');
  const epochs = parts.slice(1, seconds + 1).filter((_, second) => second % intervalS === 0);
  return new TextEncoder().encode(header + epochs.join(''));
}

let products;
export const clasProducts = () =>
  (products ??= {
    ephemerides: readEphemerides(['clas-static/SEPT078M.21P', 'clas-static/30340780.21q'].map(dataPath), () => {}),
    antennas: readAntennas(dataPath('clas-common/antennas.atx')),
    loading: readOceanLoading(dataPath('clas-common/clas_grid.blq')),
    clasGrid: readClasGrid(dataPath('clas-common/clas_grid.def')),
  });

export function itemsIn(bytes, carrier = 'l6') {
  const decoder = CSSR_DECODERS[carrier]();
  return [...decoder.push(bytes), ...decoder.end()];
}

export const messagesIn = (bytes, carrier) => itemsIn(bytes, carrier).flatMap((item) => item.message ?? []);

/** RXM-QZSSL6, as u-blox's interface description lays it out. */
export function asUbx(frame, second) {
  const payload = new Uint8Array(264);
  payload.set([1, 1]);
  new DataView(payload.buffer).setUint32(4, 5000 + 1000 * second, true);
  payload.set(frame, 14);
  return ubxFrameOf(0x0273, payload);
}

/** The messages of whole subframes, each in an RTCM frame of its own. */
export function asRtcm(frames) {
  const rtcm = [];
  let mask;
  for (let first = 0; first < frames.length; first += 5) {
    const writer = new BitWriter();
    for (const frame of frames.slice(first, first + 5)) writer.copy(new BitReader(frame).skip(49), 1695);
    const [ahead, behind] = [0, 1].map(() => new BitReader(writer.toBytes()));
    for (let reading; ahead.remainingBits >= 16 && (reading = readMessage(ahead, mask)); mask = reading.mask) {
      rtcm.push(frameOf(new BitWriter().copy(behind, behind.remainingBits - ahead.remainingBits).toBytes()));
    }
  }
  return concatenate(rtcm);
}

/** The frame with other header bytes, and the parity that then belongs to it. */
export function withHeader(frame, { prn = frame[4], type = frame[5], alert = false }) {
  const changed = frame.slice();
  changed.set([prn, type, (frame[6] & 0x7f) | (alert ? 0x80 : 0)], 4);
  const remainder = [...changed.subarray(4, 218), ...new Array(32).fill(0)].map((byte) => FROM_DUAL[byte]);
  for (let k = 0; k < 214; k++) {
    const lead = remainder[k];
    GENERATOR.forEach((coefficient, j) => (remainder[k + j] ^= multiply(lead, coefficient)));
  }
  changed.set(
    remainder.slice(214).map((element) => TO_DUAL[element]),
    218,
  );
  return changed;
}

function multiply(a, b) {
  let product = 0;
  for (; b > 0; b >>= 1, a = (a << 1) ^ (a & 0x80 ? 0x187 : 0)) if (b & 1) product ^= a;
  return product;
}
const alphaTo = (power) => Array.from({ length: power % 255 }).reduce((element) => multiply(element, 2), 1);
const GENERATOR = Array.from({ length: 32 }, (_, k) => alphaTo(11 * (112 + k))).reduce(
  (product, root) => [...product, 0].map((coefficient, j) => coefficient ^ multiply(product[j - 1] ?? 0, root)),
  [1],
);
/** The rows of CCSDS's matrix from the conventional basis to the dual one. */
const DUAL_ROWS = [0x8d, 0xef, 0xec, 0x86, 0xfa, 0x99, 0xaf, 0x7b];
const TO_DUAL = Array.from({ length: 256 }, (_, element) =>
  DUAL_ROWS.reduce((byte, row, k) => (element & (0x80 >> k) ? byte ^ row : byte), 0),
);
const FROM_DUAL = TO_DUAL.map((_, byte) => TO_DUAL.indexOf(byte));
