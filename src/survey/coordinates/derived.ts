import { InputError } from '../../formats/input-error';

/** Trigpoint will not guess: `why` is a sentence that says what is missing. */
export interface Refusal {
  readonly ok: false;
  readonly why: string;
}

export type Derived<Value> = (Value & { readonly ok: true }) | Refusal;

/** Runs a derivation whose steps refuse by throwing an `InputError`. */
export function derive<Value extends object>(steps: () => Value): Derived<Value> {
  try {
    return { ...steps(), ok: true };
  } catch (error) {
    if (error instanceof InputError) return { ok: false, why: error.message };
    throw error;
  }
}

/** The value, or its refusal as an `InputError`. */
export function required<Value>(derived: Derived<Value>): Value {
  if (!derived.ok) throw new InputError(derived.why);
  return derived;
}
