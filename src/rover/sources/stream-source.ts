import { CorrectionAssembler } from '../../formats/corrections/stream';
import { KIND_HEAD_BYTES, wrongKind } from '../../formats/file-kind';
import { RtcmFramer, type RtcmFrame } from '../../formats/rtcm/frame';
import type { GpsTime } from '../../gnss/time';
import type { CorrectionModel } from '../corrections';
import { NetworkQueue } from './network-queue';
import type { CorrectionSource } from './source';

const EXPECTED = 'a Trigpoint correction stream';
/** Many times the longest instant of a large network. */
const MOST_BYTES_BEFORE_CORRECTIONS = 2 ** 18;

/** Trigpoint's own correction stream. */
export class StreamSource implements CorrectionSource {
  private readonly framer = new RtcmFramer();
  private readonly assembler: CorrectionAssembler;
  private readonly queue = new NetworkQueue();
  private readonly head: number[] = [];
  private byteCount = 0;

  constructor(private readonly sourceName: string) {
    this.assembler = new CorrectionAssembler(sourceName);
  }

  get span(): CorrectionSource['span'] {
    return this.queue.span;
  }

  push(bytes: Uint8Array): string[] {
    this.read(bytes);
    if (this.byteCount > MOST_BYTES_BEFORE_CORRECTIONS) this.refuseIfNone();
    return [];
  }

  end(): string[] {
    const damaged = this.framer.damagedFrames;
    this.assemble(this.framer.end());
    const unfinished = this.assembler.end();
    for (const epoch of unfinished) this.queue.add(epoch);
    this.refuseIfNone();
    const warnings: string[] = [];
    if (damaged > 0) warnings.push(`${this.sourceName} has damaged frames, which were left out (${damaged} in all).`);
    if (unfinished.length > 0 || this.framer.damagedFrames > damaged) {
      warnings.push(`${this.sourceName} is cut off after ${this.byteCount} bytes. What came before was used.`);
    }
    return warnings;
  }

  modelAt(time: GpsTime): CorrectionModel {
    return this.queue.modelAt(time);
  }

  private read(bytes: Uint8Array): void {
    this.head.push(...bytes.subarray(0, KIND_HEAD_BYTES - this.head.length));
    this.byteCount += bytes.length;
    this.assemble(this.framer.push(bytes));
  }

  private assemble(frames: readonly RtcmFrame[]): void {
    for (const frame of frames) for (const epoch of this.assembler.push(frame)) this.queue.add(epoch);
  }

  private refuseIfNone(): void {
    if (!this.span) throw wrongKind(this.sourceName, Uint8Array.from(this.head), EXPECTED);
  }
}
