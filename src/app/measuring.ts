import type { Solution } from '../rover/solution';
import type { Occupation, Waiting } from '../survey/occupation';
import type { Average } from '../survey/point';

export type MeasuringView = { readonly name: string } & (
  | { readonly state: 'averaging' | Waiting; readonly epochs: number; readonly epochsWanted: number }
  | { readonly state: 'saved'; readonly pointId: string }
  /** Nothing was measured. */
  | { readonly state: 'failed'; readonly why: string }
  /** It was measured but could not be stored. It is held until it is stored or given up. */
  | { readonly state: 'unsaved'; readonly why: string }
);

/** One point, from the key press until it is on the disk. */
export class Measuring {
  view: MeasuringView;
  private average?: Average;

  /** `store` returns the point's id once it is committed. */
  constructor(
    private readonly name: string,
    private readonly occupation: Occupation,
    private readonly store: (average: Average) => string,
  ) {
    this.view = { name, state: 'averaging', epochs: 0, epochsWanted: occupation.epochsWanted };
  }

  get isAveraging(): boolean {
    return 'epochs' in this.view;
  }

  get isOver(): boolean {
    return this.view.state === 'saved' || this.view.state === 'failed';
  }

  add(solution: Solution): void {
    if (!this.isAveraging) return;
    const progress = this.occupation.add(solution);
    if (progress.state === 'complete') {
      this.average = progress.average;
      this.save();
    } else {
      const [{ name }, { epochsWanted }] = [this, this.occupation];
      this.view = progress.state === 'failed' ? { name, ...progress } : { name, epochsWanted, ...progress };
    }
  }

  abandon(why: string): void {
    if (this.isAveraging) this.view = { name: this.name, state: 'failed', why };
  }

  save(): void {
    if (!this.average || this.isOver) return;
    try {
      this.view = { name: this.name, state: 'saved', pointId: this.store(this.average) };
    } catch (error) {
      this.view = { name: this.name, state: 'unsaved', why: error instanceof Error ? error.message : String(error) };
    }
  }
}
