// Compact SSR out of each of the forms in which it travels.
import type { GpsTime } from '../../gnss/time';
import { BitReader, EndOfBitsError } from '../bits';
import type { Decoder } from '../decoder';
import type { Framer } from '../framer';
import { RtcmFramer, type RtcmFrame } from '../rtcm/frame';
import { SbfFramer } from '../sbf/frame';
import { UbxFramer } from '../ubx/frame';
import { CLAS, L6Framer, l6InSbf, l6InUbx, openL6, type L6Frame, type L6Reception } from './l6-frame';
import { readMessage, type Mask } from './message-reader';
import { CSSR_TYPE, type CssrMessage } from './messages';
import { SubframeAssembler } from './subframe';

export type CssrItem =
  | {
      readonly kind: 'message';
      readonly message: CssrMessage;
      /** Messages of different generators do not mix. */
      readonly generator: number;
      /** When it was received, where its carrier has a date. */
      readonly received?: GpsTime;
    }
  /** An L6 frame in which CLAS says that it is not to be used. */
  | { readonly kind: 'alert'; readonly generator: number }
  | { readonly kind: 'other-service'; readonly service: string };

export interface CssrDecoder extends Decoder<CssrItem> {
  /** Those that were beyond repair, and were left out. */
  readonly damagedFrames: number;
}

/** Follows each satellite apart, since a receiver may give the frames of several. */
class L6Decoder<Carrier> implements CssrDecoder {
  private readonly assemblers = new Map<string, SubframeAssembler>();
  private unrepaired = 0;

  constructor(
    private readonly framer: Framer<Carrier>,
    private readonly receptionIn: (carrier: Carrier) => L6Reception | undefined,
  ) {}

  get damagedFrames(): number {
    return this.framer.damagedFrames + this.unrepaired;
  }

  push(bytes: Uint8Array): CssrItem[] {
    return this.framer.push(bytes).flatMap((carrier) => this.open(carrier));
  }

  end(): CssrItem[] {
    return this.framer.end().flatMap((carrier) => this.open(carrier));
  }

  private open(carrier: Carrier): CssrItem[] {
    const reception = this.receptionIn(carrier);
    const frame = reception && openL6(reception);
    if (reception && !frame) this.unrepaired++;
    return frame ? this.read(frame) : [];
  }

  private read(frame: L6Frame): CssrItem[] {
    const { prn, service, generator, time: received } = frame;
    if (service !== CLAS) return [{ kind: 'other-service', service }];
    const key = `${prn} ${generator}`;
    if (frame.alert) {
      this.assemblers.delete(key);
      return [{ kind: 'alert', generator }];
    }
    const assembler = this.assemblers.get(key) ?? new SubframeAssembler();
    this.assemblers.set(key, assembler);
    return assembler.push(frame).map((message) => ({ kind: 'message', message, generator, received }));
  }
}

/** RTCM 4073 has one message in each frame, and does not name its generator. */
class RtcmCssrDecoder implements CssrDecoder {
  private readonly framer = new RtcmFramer();
  private mask?: Mask;
  private cutOff = 0;

  get damagedFrames(): number {
    return this.framer.damagedFrames + this.cutOff;
  }

  push(bytes: Uint8Array): CssrItem[] {
    return this.framer.push(bytes).flatMap((frame) => this.read(frame));
  }

  end(): CssrItem[] {
    return this.framer.end().flatMap((frame) => this.read(frame));
  }

  private read({ type, payload }: RtcmFrame): CssrItem[] {
    try {
      const reading = type === CSSR_TYPE ? readMessage(new BitReader(payload), this.mask) : undefined;
      this.mask = reading?.mask ?? this.mask;
      return reading?.message ? [{ kind: 'message', message: reading.message, generator: 0 }] : [];
    } catch (error) {
      if (!(error instanceof EndOfBitsError)) throw error;
      this.cutOff++;
      return [];
    }
  }
}

export const CSSR_DECODERS = {
  l6: (): CssrDecoder => new L6Decoder(new L6Framer(), (bytes) => ({ bytes })),
  sbf: (): CssrDecoder => new L6Decoder(new SbfFramer(), l6InSbf),
  ubx: (): CssrDecoder => new L6Decoder(new UbxFramer(), l6InUbx),
  rtcm: (): CssrDecoder => new RtcmCssrDecoder(),
} as const;
