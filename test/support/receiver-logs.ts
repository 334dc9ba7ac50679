// Writes real observations in the two formats that Trigpoint only reads. The tests have convbin check what they write.
import { concatenate } from '../../src/formats/bytes';
import { ubxFrameOf } from '../../src/formats/ubx/frame';
import { secondOfWeek, weekOf } from '../../src/gnss/time';
import { sbfBlockOf } from './sbf';

const BYTES = { UInt8: 1, Int8: 1, UInt16LE: 2, UInt32LE: 4, Int32LE: 4, FloatLE: 4, DoubleLE: 8 };

function packed(...fields) {
  const bytes = Buffer.alloc(fields.reduce((sum, [type]) => sum + BYTES[type], 0));
  fields.reduce((at, [type, value]) => bytes[`write${type}`](value, at), 0);
  return bytes;
}

const u1 = (value) => ['UInt8', value];
const u2 = (value) => ['UInt16LE', value];
const stamp = (time) => packed(['UInt32LE', Math.round(secondOfWeek(time) * 1000)], u2(weekOf(time)));
const isWhole = ({ pseudorangeM, phaseCycles }) => pseudorangeM !== undefined && phaseCycles !== undefined;

/** GPS L1 as RXM-RAW, by the u-blox 6 Receiver Description. */
export function asRxmRaw({ time, satellites }) {
  const blocks = satellites
    .filter(({ satellite, signals }) => satellite[0] === 'G' && isWhole(signals[0]))
    .map(({ satellite, signals: [signal] }) =>
      packed(
        ['DoubleLE', signal.phaseCycles],
        ['DoubleLE', signal.pseudorangeM],
        ['FloatLE', signal.dopplerHz ?? 0],
        ...[Number(satellite.slice(1)), 7, Math.round(signal.strengthDbHz)].map(u1),
        u1(Number(signal.lostLock) + 2 * Number(signal.halfCycleUnresolved)),
      ),
    );
  return ubxFrameOf(0x0210, concatenate([stamp(time), Uint8Array.of(blocks.length, 0), ...blocks]));
}

/** Septentrio's signal numbers, with the frequencies in MHz. */
// prettier-ignore
const SBF_SIGNALS = {
  G1C: [0, 1575.42], G2W: [2, 1227.6], G2L: [3, 1227.6], G5Q: [4, 1176.45], J1C: [6, 1575.42], J2L: [7, 1227.6],
  E1C: [17, 1575.42], E5Q: [20, 1176.45], E7Q: [21, 1207.14],
};
const FIRST_SVID = { G: 0, E: 70, J: 180 };
const high = (number) => Math.floor(number / 65_536);
const low = (number) => u2(number - 65_536 * high(number));

function sbfSatellite({ satellite, signals }) {
  const known = signals.filter((signal) => isWhole(signal) && SBF_SIGNALS[satellite[0] + signal.code]);
  const blocks = known.map(({ code, pseudorangeM, phaseCycles, strengthDbHz, lostLock }, k) => {
    const [number, megahertz] = SBF_SIGNALS[satellite[0] + code];
    const mm = Math.round(pseudorangeM * 1000);
    const carrier = Math.round(1000 * phaseCycles - (mm * megahertz) / 299.792458);
    const strength = u1(strengthDbHz ? Math.round(4 * (strengthDbHz - (code[1] === 'W' ? 0 : 10))) : 255);
    const lockS = lostLock ? 0 : 254;
    if (k === 0) {
      const svid = FIRST_SVID[satellite[0]] + Number(satellite.slice(1));
      return packed(
        ...[svid, number, svid, Math.floor(mm / 2 ** 32)].map(u1),
        ['UInt32LE', mm % 2 ** 32],
        ['Int32LE', -(2 ** 31)],
        ...[low(carrier), ['Int8', high(carrier)], strength, u2(lockS), u1(0), u1(known.length - 1)],
      );
    }
    const offset = mm - Math.round(known[0].pseudorangeM * 1000);
    return packed(
      ...[u1(number), u1(lockS), strength, u1(0x80 | (high(offset) & 7)), ['Int8', high(carrier)], u1(0)],
      ...[low(offset), low(carrier), u2(0)],
    );
  });
  return blocks.length > 0 ? [concatenate(blocks)] : [];
}

/** GPS, Galileo and QZSS as MeasEpoch, without Doppler shifts, by the mosaic-X5 Reference Guide. */
export function asMeasEpoch({ time, satellites }) {
  const blocks = satellites.flatMap(sbfSatellite);
  return sbfBlockOf(4027, concatenate([stamp(time), Uint8Array.of(blocks.length, 20, 12, 0, 0, 0), ...blocks]), 1);
}
