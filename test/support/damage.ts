// Damages data, and then makes its checksums right again, so that the damage reaches the readers of its fields.
import { concatenate } from '../../src/formats/bytes';
import { L6Framer } from '../../src/formats/cssr/l6-frame';
import { frameOf, RtcmFramer } from '../../src/formats/rtcm/frame';
import { SbfFramer } from '../../src/formats/sbf/frame';
import { ubxFrameOf, UbxFramer } from '../../src/formats/ubx/frame';
import { Random } from '../../src/simulator/random';
import { withHeader } from './clas';
import { sbfBlockOf } from './sbf';

/** The seeds of a fuzz test: `usual` of them, or TRIGPOINT_FUZZ_RUNS, from TRIGPOINT_FUZZ_FROM on. */
export function seeds(usual) {
  const { TRIGPOINT_FUZZ_RUNS: count = usual, TRIGPOINT_FUZZ_FROM: first = 0 } = process.env;
  return Array.from({ length: Number(count) }, (_, k) => Number(first) + k);
}

export class Dice extends Random {
  below(count) {
    return Math.floor(this.between(0, count));
  }

  oneOf(choices) {
    return choices[this.below(choices.length)];
  }
}

/** How each protocol's bytes come apart into `{ type, payload }`, and go together again. */
export const PROTOCOLS = {
  ubx: {
    split: (bytes) => new UbxFramer().push(bytes),
    wrap: ({ type, payload }) => ubxFrameOf(type, payload.subarray(0, 8176)),
  },
  sbf: {
    split: (bytes) => new SbfFramer().push(bytes).map(({ type, body }) => ({ type, payload: body })),
    wrap: ({ type, payload }) => sbfBlockOf(type, payload),
  },
  rtcm: {
    split: (bytes) => new RtcmFramer().push(bytes),
    wrap: ({ payload }) => frameOf(payload.subarray(0, 1023)),
  },
  l6: {
    split: (bytes) => new L6Framer().push(bytes).map((frame) => ({ type: 0, payload: frame.subarray(4, 218) })),
    wrap({ payload }) {
      const frame = new Uint8Array(250);
      frame.set([0x1a, 0xcf, 0xfc, 0x1d, ...payload.subarray(0, 214)]);
      return withHeader(frame, { alert: frame[6] >= 0x80 });
    },
  },
};

const ODD_NUMBERS = [NaN, Infinity, -Infinity, 1e308, -1e308, 3e38, 1e20, -2e10, 1e9, 1e-320, -1, 0.999999];

/** One kind of damage at one place, as a function that does it to any payload. */
function editFor(dice, length) {
  // Counts, times and masks are at the front.
  const at = dice.below(dice.below(3) === 0 ? Math.min(length, 24) : length);
  const [bit, byte, run, number] = [1 << dice.below(8), dice.below(256), 1 + dice.below(12), dice.oneOf(ODD_NUMBERS)];
  const overwrite = (bytes, from) => (payload) => payload.map((old, k) => bytes[k - from] ?? old);
  const flip = (payload) => payload.map((old, k) => (k === at ? old ^ bit : old));
  return dice.oneOf([
    flip,
    flip,
    overwrite([byte], at),
    overwrite(Array(run).fill(byte & 1 ? 0xff : 0), at),
    overwrite(
      Array.from({ length: run * run }, () => dice.below(256)),
      at,
    ),
    overwrite(new Uint8Array(Float64Array.of(number).buffer), at & ~3),
    overwrite(new Uint8Array(Float32Array.of(number).buffer), at & ~3),
    (payload) => (byte & 1 ? payload.subarray(0, at) : concatenate([payload, payload.subarray(at)])),
  ]);
}

/** Each takes frames, and gives them with one fault. */
const FAULTS = {
  once(frames, dice) {
    const k = dice.below(frames.length);
    return frames.with(k, {
      type: frames[k].type,
      payload: editFor(dice, frames[k].payload.length)(frames[k].payload),
    });
  },
  /** As a sender's own defect would be: the same in every frame of one type, from some time on. */
  lasting(frames, dice) {
    const type = dice.oneOf([...new Set(frames.map((frame) => frame.type))]);
    const from = dice.below(2) * dice.below(frames.length);
    const edit = editFor(dice, frames.find((frame) => frame.type === type).payload.length);
    return frames.map((frame, k) =>
      k >= from && frame.type === type ? { type, payload: edit(frame.payload) } : frame,
    );
  },
  scattered: (frames, dice) =>
    frames.map((frame) =>
      dice.below(8) > 0 ? frame : { type: frame.type, payload: editFor(dice, frame.payload.length)(frame.payload) },
    ),
  /** A stretch is lost, or comes again elsewhere. */
  misplaced(frames, dice) {
    const [from, count] = [dice.below(frames.length), 1 + dice.below(frames.length / 4)];
    if (dice.below(2) === 0) return frames.toSpliced(from, count);
    return frames.toSpliced(dice.below(frames.length), 0, ...frames.slice(from, from + count));
  },
};

/** The bytes of these frames after a few faults. */
export function damagedFrames(protocol, frames, dice) {
  for (let count = 1 + dice.below(3); count > 0; count--)
    if (frames.length > 0) frames = dice.oneOf(Object.values(FAULTS))(frames, dice);
  return concatenate(frames.map(PROTOCOLS[protocol].wrap));
}

const ODD_TEXTS = ['', '\r\n', '\n', '\r\n\r\n', '\0', '\xff', '\xed\xa0\x80', 'NaN', '1e999', '-', '9'.repeat(400)];

/** For data without checksums: a few stretches are replaced by punctuation, odd numbers or other parts of it. */
export function damagedText(bytes, dice) {
  for (let count = 1 + dice.below(4); count > 0; count--) {
    const [at, from] = [
      dice.below(dice.below(2) ? bytes.length : Math.min(bytes.length, 200)),
      dice.below(bytes.length),
    ];
    const added = dice.oneOf([
      Buffer.from(dice.oneOf(ODD_TEXTS), 'latin1'),
      Buffer.from(dice.oneOf([...';:,.%$*@/?=[]> ']).repeat(dice.oneOf([1, 1, 1, 9000]))),
      Buffer.of(dice.below(256)),
      bytes.subarray(from, from + dice.below(80)),
    ]);
    bytes = concatenate([bytes.subarray(0, at), added, bytes.subarray(at + dice.oneOf([0, 1, 1, 5, 40, Infinity]))]);
  }
  return bytes;
}

/** Where in a value there is a number that is not finite, or a text that names one, if anywhere. */
export function nonNumberIn(value, { texts = true } = {}) {
  if (typeof value === 'number') return Number.isFinite(value) ? undefined : ` is ${value}`;
  if (typeof value === 'string')
    return texts && /\bNaN\b|Infinity|undefined/.test(value) ? ` is "${value}"` : undefined;
  for (const key in value instanceof Object && !ArrayBuffer.isView(value) ? value : {}) {
    const place = nonNumberIn(value[key], { texts });
    if (place) return `.${key}${place}`;
  }
  return undefined;
}
