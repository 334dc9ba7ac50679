import { ByteQueue } from '../../formats/byte-queue';
import { InputError } from '../../formats/input-error';
import { Unpacker } from '../../formats/unpack';
import type { GpsTime } from '../../gnss/time';
import type { CorrectionModel } from '../corrections';
import { CLAS_KINDS, NO_L6_ON_THE_PORT } from './clas/kinds';
import { CORRECTION_KINDS, type CorrectionKind, type Probe } from './kinds';
import type { CorrectionSource, Notice, SourceContext } from './source';
import { UnusableCorrections } from './unusable';

/** The probes are asked at fixed places, so that which of them answers first does not depend on the chunks. */
const PIECE_BYTES = 64;
/** What comes this long before the first usable frame is not kept for the source. */
const MOST_HELD_BYTES = 2 ** 18;
/** Someone at a live link is told after this many bytes, or this long after the first, that none was of use. */
const PATIENCE = { bytes: 2 ** 15, seconds: 20 } as const;

const NO_CORRECTIONS: CorrectionModel = { time: undefined, orbitOf: () => undefined, correctionsAt: () => undefined };

/** Corrections of any kind and packing, which it recognises from the bytes. */
export class RecognisedSource implements CorrectionSource {
  private readonly unpacker: Unpacker;
  private readonly unusable: UnusableCorrections;
  private readonly kinds: readonly CorrectionKind[];
  private readonly probes: readonly Probe[];
  private readonly held = new ByteQueue();
  private source?: CorrectionSource;
  private byteCount = 0;
  private waitingSince?: GpsTime;
  private waitedS = 0;
  private advised = false;

  constructor(private readonly context: SourceContext) {
    // A receiver's own observations must not be taken for those of a base.
    this.kinds = context.onReceiverPort ? CLAS_KINDS : CORRECTION_KINDS;
    this.probes = this.kinds.map((kind) => kind.probe());
    this.unpacker = new Unpacker(context.sourceName);
    this.unusable = new UnusableCorrections(context.sourceName);
  }

  get span(): CorrectionSource['span'] {
    return this.source?.span;
  }

  get datum(): number {
    return this.source?.datum ?? 0;
  }

  get fault(): string | undefined {
    return this.source?.fault;
  }

  push(bytes: Uint8Array): string[] {
    return this.unpacker
      .push(bytes)
      .flatMap((chunk) => this.read(chunk))
      .concat(this.advice());
  }

  end(): string[] {
    const warnings = this.unpacker.end().flatMap((chunk) => this.read(chunk));
    if (!this.source) throw new InputError(this.unusable.explain());
    return warnings.concat(this.unpacker.warning ?? [], this.source.end());
  }

  resume(): string[] {
    return this.source?.resume?.() ?? [];
  }

  modelAt(time: GpsTime): CorrectionModel {
    if (this.source) return this.source.modelAt(time);
    if (this.byteCount > 0) this.waitedS = time - (this.waitingSince ??= time);
    return NO_CORRECTIONS;
  }

  takeNotices(): Notice[] {
    return this.source?.takeNotices?.() ?? this.advice().map((text) => ({ level: 'warning', text }));
  }

  private read(bytes: Uint8Array): string[] {
    let start = 0;
    while (!this.source && start < bytes.length) {
      const piece = bytes.subarray(start, start + PIECE_BYTES - (this.byteCount % PIECE_BYTES));
      start += piece.length;
      this.byteCount += piece.length;
      if (this.held.length === MOST_HELD_BYTES) this.held.append(this.held.take().subarray(MOST_HELD_BYTES / 2));
      this.held.append(piece);
      this.unusable.push(piece);
      const head = this.held.peek();
      this.source = this.kinds.find((_, index) => this.probes[index](piece, head))?.open(this.context);
    }
    if (!this.source) return [];
    const before = this.held.length > 0 ? this.source.push(this.held.take()) : [];
    return before.concat(this.source.push(bytes.subarray(start)));
  }

  /** A live link never ends, so it is not refused: the rover goes on uncorrected, and says why. */
  private advice(): string[] {
    const { onReceiverPort } = this.context;
    const isPlain = !onReceiverPort && (this.unusable.isNamed || this.byteCount >= PATIENCE.bytes);
    const due = isPlain || this.waitedS >= PATIENCE.seconds;
    if (this.source || this.advised || !due || this.context.pacing !== 'live') return [];
    this.advised = true;
    return [onReceiverPort ? NO_L6_ON_THE_PORT : this.unusable.explain()];
  }
}
