/** A handle on one unknown. Only the filter that made it knows where it sits. */
export interface State {
  slot: number;
}

/** A sum of states, each times its coefficient. */
export interface Combination {
  readonly states: readonly State[];
  readonly coefficients: readonly number[];
}

export interface Observation {
  readonly of: Combination;
  readonly value: number;
  readonly variance: number;
  /**
   * A small whole number. Observations of one group share an unknown offset, such as a receiver clock, and are
   * differenced to lose it.
   */
  readonly group?: number;
}

/** A combination that is built term by term, and can be built again in the same place. */
export class Sum implements Combination {
  readonly states: State[] = [];
  readonly coefficients: number[] = [];
  private count = 0;

  /** Starts again. Old terms are written over, not removed, so the new have to be at least as many. */
  restart(): this {
    this.count = 0;
    return this;
  }

  plus(state: State, coefficient: number): this {
    this.states[this.count] = state;
    this.coefficients[this.count++] = coefficient;
    return this;
  }

  plusAll({ states, coefficients }: Combination, factor: number): this {
    for (let k = 0; k < states.length; k++) this.plus(states[k], factor * coefficients[k]);
    return this;
  }
}

export const only = (state: State): Combination => ({ states: [state], coefficients: [1] });
export const difference = (state: State, other: State): Combination => ({
  states: [state, other],
  coefficients: [1, -1],
});
