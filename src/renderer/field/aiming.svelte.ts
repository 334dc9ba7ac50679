import type { TargetChoice } from '../../app/api/field';
import type { Errand, ErrandView } from '../../app/field/guidance';
import type { Target } from '../../survey/purpose';
import { api } from '../api';
import { app } from '../app.svelte';
import { Task } from '../task.svelte';

/** Calls can overtake each other, and the last choice has to be the one that holds. */
let queue: Promise<void> = Promise.resolve();

const choiceOf = (target: Target): TargetChoice =>
  target.kind === 'point'
    ? { kind: 'point', id: target.point.id }
    : { kind: 'line', fromId: target.from.id, toId: target.to.id, offsetM: target.offsetM, stationM: target.stationM };

/** Keeps the back end guiding to what a screen has chosen, for as long as that screen is open. */
export class Aiming {
  readonly task = new Task();
  private readonly wanted: string | undefined;
  /** Absent until the back end guides to the present choice, so that figures for an earlier one are never shown. */
  readonly errand: ErrandView | undefined;

  constructor(kind: Errand['kind'], choice: () => TargetChoice | undefined) {
    this.wanted = $derived(JSON.stringify(choice()));
    this.errand = $derived.by(() => {
      const errand = app.position?.errand;
      return errand?.kind === kind && JSON.stringify(choiceOf(errand.target)) === this.wanted ? errand : undefined;
    });
    $effect(() => {
      const chosen = this.wanted === undefined ? undefined : { kind, target: JSON.parse(this.wanted) as TargetChoice };
      queue = queue.then(() => this.task.run(() => api.aim(chosen)));
    });
  }

  get way(): Extract<ErrandView['way'], { ok: true }> | undefined {
    return this.errand?.way.ok ? this.errand.way : undefined;
  }

  /** Why there is no guidance to a target that has been chosen. */
  get fault(): string | undefined {
    const refusal = [this.errand?.way, this.errand && app.position?.rover].find((derived) => derived?.ok === false);
    return this.task.error ?? (refusal?.ok === false ? refusal.why : undefined);
  }
}
