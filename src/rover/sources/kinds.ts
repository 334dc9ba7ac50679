import { streamVersionOf } from '../../formats/corrections/decode';
import { isRinexObservations, KIND_HEAD_BYTES } from '../../formats/file-kind';
import { RtcmFramer } from '../../formats/rtcm/frame';
import { isObservationType } from '../../formats/rtcm/message-types';
import { BaseSource } from './base-source';
import { CLAS_KINDS } from './clas/kinds';
import { findsFrame } from './probe';
import type { CorrectionSource, SourceContext } from './source';
import { StreamSource } from './stream-source';

/** Is shown each new piece of the unpacked input, and all of it so far, until it says that this is its kind. */
export type Probe = (piece: Uint8Array, head: Uint8Array) => boolean;

export interface CorrectionKind {
  probe(): Probe;
  /** The source is given the unpacked input from its first byte. */
  open(context: SourceContext): CorrectionSource;
}

/** The corrections that a rover can use. The kind that shows itself first in the input is taken. */
export const CORRECTION_KINDS: readonly CorrectionKind[] = [
  ...CLAS_KINDS,
  {
    probe: () => findsFrame(new RtcmFramer(), (frame) => streamVersionOf(frame) !== undefined),
    open: ({ sourceName }) => new StreamSource(sourceName),
  },
  {
    probe: () => findsFrame(new RtcmFramer(), ({ type }) => isObservationType(type)),
    open: (context) => new BaseSource(context, 'rtcm'),
  },
  {
    probe: () => (_, head) => head.length <= KIND_HEAD_BYTES && isRinexObservations(head),
    open: (context) => new BaseSource(context, 'rinex'),
  },
];
