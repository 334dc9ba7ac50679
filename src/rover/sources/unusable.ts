import { KIND_HEAD_BYTES, kindOf } from '../../formats/file-kind';
import { RtcmFramer } from '../../formats/rtcm/frame';
import { isCompactMsmType, listOfTypes, ssrFormatOf } from '../../formats/rtcm/message-types';
import { SpartnFramer } from '../../formats/spartn';

const REMEDY =
  "Choose a mountpoint or file with a base's or VRS's RTCM 3 observations (MSM4 to MSM7, or 1004), " +
  'or with Trigpoint corrections.';
/** A base's stream may carry a few such messages ahead of its first observations. */
const FRAMES_TO_NAME_A_FORMAT = 8;

/** Looks at corrections of no known kind, to tell the user what they are instead. */
export class UnusableCorrections {
  private readonly rtcm = new RtcmFramer();
  private readonly spartn = new SpartnFramer();
  private readonly types = new Set<number>();
  private readonly head: number[] = [];
  private ssrFrames = 0;

  constructor(private readonly sourceName: string) {}

  /** Whether they are plainly of a format that is not supported. */
  get isNamed(): boolean {
    return this.ssrFrames + this.spartn.goodFrames >= FRAMES_TO_NAME_A_FORMAT;
  }

  push(bytes: Uint8Array): void {
    this.head.push(...bytes.subarray(0, KIND_HEAD_BYTES - this.head.length));
    this.spartn.push(bytes);
    for (const { type } of this.rtcm.push(bytes)) {
      if (type > 0) this.types.add(type);
      if (ssrFormatOf(type)) this.ssrFrames++;
    }
  }

  /** What they are, and what to do. */
  explain(): string {
    const { sourceName } = this;
    const types = [...this.types];
    const format = this.spartn.goodFrames > 0 ? 'SPARTN' : types.map(ssrFormatOf).find(Boolean);
    if (format) return `${sourceName} holds ${format} corrections, which Trigpoint does not support. ${REMEDY}`;
    if (types.some(isCompactMsmType)) {
      return `${sourceName} holds only the compact MSM1 to MSM3, which Trigpoint does not support. ${REMEDY}`;
    }
    if (types.length > 0) {
      return `${sourceName} holds no observations or corrections, only RTCM ${listOfTypes(types)}. ${REMEDY}`;
    }
    const kind = kindOf(Uint8Array.from(this.head));
    if (kind === 'empty') return `${sourceName} is empty.`;
    return `${sourceName} holds no corrections that Trigpoint can use${kind ? `: it is ${kind}` : ''}. ${REMEDY}`;
  }
}
