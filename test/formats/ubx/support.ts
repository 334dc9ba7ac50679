import { UbxDecoder } from '../../../src/formats/ubx/decoder';
import { UBX_TYPES, ubxFrameOf } from '../../../src/formats/ubx/frame';
import { decodeAll } from '../../support/bytes';

export const HIROSHIMA = 'samples/ubx/f9p-rawx-sfrbx-hiroshima.ubx';

export function decodeUbx(bytes) {
  const decoder = new UbxDecoder('log');
  const messages = decodeAll(decoder, bytes);
  const all = (kind, field = kind) =>
    messages.filter((message) => message.kind === kind).map((message) => message[field]);
  return { decoder, epochs: all('epoch'), ephemerides: all('ephemeris'), warnings: all('warning', 'text') };
}

/** An RXM-RAWX frame with one measurement, laid out here apart from the product's tables. */
export function rawxFrame(
  second,
  { week = 2200, lockMs = 64_500, tracking = 7, phase = 1e8, gnssId = 0, svId = 5 } = {},
) {
  const payload = Buffer.alloc(48);
  payload.writeDoubleLE(second, 0);
  payload.writeUInt16LE(week, 8);
  payload.set([18, 1, 1, 1], 10);
  payload.writeDoubleLE(2e7, 16);
  payload.writeDoubleLE(phase, 24);
  payload.set([gnssId, svId], 36);
  payload.writeUInt16LE(lockMs, 40);
  payload.set([45, 3, 1, 3, tracking], 42);
  return ubxFrameOf(UBX_TYPES.rawx, payload);
}
