import type { GpsTime } from '../gnss/time';
import type { LinkName } from '../links/link';
import type { Solution } from '../rover/solution';
import type { SessionEvent } from './session';

type Part = LinkName | 'engine';

/** A sentence for each part that is at fault. */
export type Faults = Readonly<Partial<Record<Part, string>>>;

/** How many good epochs in a row show that a fault has passed. */
const PROOF_EPOCHS: Readonly<Record<Part, number>> = { receiver: 10, corrections: 10, engine: 1 };
const GAP_INTERVALS = 1.5;

/** The engine says a thing once. This keeps it in sight for as long as it may still be true. */
export class FaultWatch {
  private readonly open = new Map<Part, { readonly text: string; goodEpochs: number }>();
  private lastTime?: GpsTime;
  private intervalS = 1;

  get faults(): Faults {
    return Object.fromEntries([...this.open].map(([part, { text }]) => [part, text]));
  }

  /** Says whether the event opened a fault. */
  hear(event: SessionEvent): boolean {
    if (event.kind === 'solution') this.hearSolution(event.solution);
    if (event.kind !== 'notice' || event.level === 'info') return false;
    const part = event.link ?? (event.level === 'error' ? 'engine' : undefined);
    if (part) this.open.set(part, { text: event.text, goodEpochs: 0 });
    return part !== undefined;
  }

  private hearSolution({ time, status }: Solution): void {
    const stepS = time - (this.lastTime ?? time);
    const good = {
      receiver: stepS <= GAP_INTERVALS * this.intervalS && stepS * GAP_INTERVALS >= this.intervalS,
      corrections: status === 'float' || status === 'fixed',
      engine: true,
    };
    [this.lastTime, this.intervalS] = [time, stepS];
    for (const [part, fault] of this.open) {
      fault.goodEpochs = good[part] ? fault.goodEpochs + 1 : 0;
      if (fault.goodEpochs >= PROOF_EPOCHS[part]) this.open.delete(part);
    }
  }
}
