// The frame that a QZSS satellite sends on L6 each second, and the receivers' messages that carry it.
import { fromWeek, type GpsTime } from '../../gnss/time';
import { viewOf } from '../bytes';
import { Framer, type Framing } from '../framer';
import type { SbfBlock } from '../sbf/frame';
import type { UbxFrame } from '../ubx/frame';
import { correctBlock } from './reed-solomon';

/** A frame as it was received. */
export interface L6Reception {
  readonly bytes: Uint8Array;
  /** A count of seconds from any origin, where the carrier has one. It shows a frame to be missing. */
  readonly second?: number;
  readonly time?: GpsTime;
}

/** A frame that has passed its Reed-Solomon check. */
export interface L6Frame extends L6Reception {
  readonly prn: number;
  /** `CLAS`, or the name of another service. */
  readonly service: string;
  /** Tells the generating facilities and their choices of satellites apart. Their corrections do not mix. */
  readonly generator: number;
  readonly startsSubframe: boolean;
  /** The service says that it is not to be used. */
  readonly alert: boolean;
}

const L6_FRAME_BYTES = 250;
export const L6_DATA = { firstBit: 49, bits: 1695 } as const;
export const CLAS = 'CLAS';

const PREAMBLE = [0x1a, 0xcf, 0xfc, 0x1d] as const;
const SERVICES: Readonly<Record<number, string | undefined>> = { 1: 'MADOCA', 2: 'MADOCA-PPP', 3: 'QZNMA', 5: CLAS };

/** Undefined for a frame that is damaged beyond repair. */
export function openL6({ bytes: received, ...stamps }: L6Reception): L6Frame | undefined {
  const block = correctBlock(received.subarray(PREAMBLE.length));
  // All zeros pass the check, and are what a receiver gives when it has nothing.
  if (!block || block[0] === 0) return undefined;
  const [prn, type, flags] = block;
  const bytes = new Uint8Array(L6_FRAME_BYTES);
  bytes.set(PREAMBLE);
  bytes.set(block, PREAMBLE.length);
  const service = SERVICES[type >> 5] ?? `the service of vendor ${type >> 5}`;
  const generator = (type >> 1) & 0b1111;
  return { ...stamps, bytes, prn, service, generator, startsSubframe: (type & 1) === 1, alert: flags >= 0x80 };
}

const L6_FRAMING: Framing<Uint8Array> = {
  firstByte: PREAMBLE[0],
  headerBytes: PREAMBLE.length,
  lengthAt: (bytes, start) => (PREAMBLE.every((byte, k) => bytes[start + k] === byte) ? L6_FRAME_BYTES : undefined),
  isIntact: (bytes) => openL6({ bytes }) !== undefined,
  open: (bytes) => bytes,
};

/** Finds bare frames, as the QZSS archive keeps them, that {@link openL6} can repair. */
export class L6Framer extends Framer<Uint8Array> {
  constructor() {
    super(L6_FRAMING);
  }
}

const QZS_RAW_L6 = { types: [4069, 4270, 4271], bitsAt: 12, bitsBytes: 252, noTime: 0xffff_ffff, noWeek: 0xffff };

/** Septentrio's QZSRawL6, and its later L6D and L6E twins. They hold the frame in little-endian words of 32 bits. */
export function l6InSbf({ type, body }: SbfBlock): L6Reception | undefined {
  const { types, bitsAt, bitsBytes, noTime, noWeek } = QZS_RAW_L6;
  if (!types.includes(type) || body.length < bitsAt + bitsBytes) return undefined;
  const bytes = Uint8Array.from({ length: L6_FRAME_BYTES }, (_, k) => body[bitsAt + (k ^ 3)]);
  const [millisecond, week] = [viewOf(body).getUint32(0, true), viewOf(body).getUint16(4, true)];
  if (millisecond === noTime || week === noWeek) return { bytes };
  const time = fromWeek(week, millisecond / 1000);
  return { bytes, second: time, time };
}

const RXM_QZSSL6 = { type: 0x0273, millisecondAt: 4, frameAt: 14 };

/** u-blox's RXM-QZSSL6. Its time tag is the receiver's own. */
export function l6InUbx({ type, payload }: UbxFrame): L6Reception | undefined {
  const { millisecondAt, frameAt } = RXM_QZSSL6;
  if (type !== RXM_QZSSL6.type || payload.length < frameAt + L6_FRAME_BYTES) return undefined;
  const bytes = payload.subarray(frameAt, frameAt + L6_FRAME_BYTES);
  return { bytes, second: viewOf(payload).getUint32(millisecondAt, true) / 1000 };
}
