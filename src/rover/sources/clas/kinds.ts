import { CSSR_DECODERS, type CssrDecoder } from '../../../formats/cssr/decoder';
import { L6Framer, l6InSbf, l6InUbx } from '../../../formats/cssr/l6-frame';
import { CSSR_TYPE } from '../../../formats/cssr/messages';
import { RtcmFramer } from '../../../formats/rtcm/frame';
import { SbfFramer } from '../../../formats/sbf/frame';
import { UbxFramer } from '../../../formats/ubx/frame';
import type { CorrectionKind, Probe } from '../kinds';
import { findsFrame } from '../probe';
import { ClasSource } from './source';

export const NO_L6_ON_THE_PORT =
  'The receiver sends no QZSS L6 messages, so there are no corrections. ' +
  'Switch on QZSRawL6 (Septentrio) or RXM-QZSSL6 (u-blox), and keep a QZSS satellite in view.';

const kind = (probe: () => Probe, decoder: () => CssrDecoder): CorrectionKind => ({
  probe,
  open: (context) => new ClasSource(context, decoder()),
});

/** A UBX message has a bare frame inside it, and must be recognised first. */
function findsBareFrames(): Probe {
  const framer = new L6Framer();
  return findsFrame(framer, () => framer.goodFrames > 1);
}

/** The forms of CLAS, all of which may also come among a receiver's own messages. */
export const CLAS_KINDS: readonly CorrectionKind[] = [
  kind(() => findsFrame(new SbfFramer(), (block) => l6InSbf(block) !== undefined), CSSR_DECODERS.sbf),
  kind(() => findsFrame(new UbxFramer(), (frame) => l6InUbx(frame) !== undefined), CSSR_DECODERS.ubx),
  kind(() => findsFrame(new RtcmFramer(), ({ type }) => type === CSSR_TYPE), CSSR_DECODERS.rtcm),
  kind(findsBareFrames, CSSR_DECODERS.l6),
];
