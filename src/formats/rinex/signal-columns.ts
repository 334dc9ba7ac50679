import { type Band, frequencyHz, isSystem, type SignalCode, type System } from '../../gnss/signals';

/** Where one signal's measurements stand among a satellite's values. */
interface SignalColumns {
  readonly code: SignalCode;
  C: number;
  L: number;
  D: number;
  S: number;
}

export const MAX_TYPES = 200;
/** A column past all others, whose value is always absent. */
const NO_COLUMN = MAX_TYPES;

const OTHER_BANDS = { C5: '5X', C6: '6X', C7: '7X', C8: '8X' } as const;
/** RINEX 2's code types as RINEX 3 signals. Within a band, the phase belongs to the earliest here that is observed. */
const RINEX_2_CODES: Record<System, Readonly<Record<string, SignalCode | undefined>>> = {
  G: { C1: '1C', P1: '1W', P2: '2W', C2: '2X', C5: '5X', CA: '1C', CB: '1X', CC: '2X' },
  R: { C1: '1C', P1: '1P', P2: '2P', C2: '2C', C3: '3X', CA: '1C', CD: '2C' },
  E: { C1: '1X', ...OTHER_BANDS },
  C: { C1: '2I', C2: '2I', C6: '6I', C7: '7I' },
  J: { C1: '1C', C2: '2X', CA: '1C', CB: '1X', CC: '2X', ...OTHER_BANDS },
  S: { C1: '1C', C5: '5X', CA: '1C' },
  I: { C5: '5A', C9: '9A' },
};

const isRinex2Code = (type: string): boolean => type[0] === 'C' || type[0] === 'P';

/** Groups columns by signal. Where two columns name the same measurement, the first is taken. */
function group(system: System, names: readonly (string | undefined)[]): SignalColumns[] {
  const signals = new Map<SignalCode, SignalColumns>();
  names.forEach((name, column) => {
    const kind = name?.[0];
    if (!name || (kind !== 'C' && kind !== 'L' && kind !== 'D' && kind !== 'S')) return;
    if (frequencyHz(system, name[1] as Band, 0) === undefined) return;
    const code = name.slice(1) as SignalCode;
    const signal = signals.get(code) ?? { code, C: NO_COLUMN, L: NO_COLUMN, D: NO_COLUMN, S: NO_COLUMN };
    if (signal[kind] === NO_COLUMN) signal[kind] = column;
    signals.set(code, signal);
  });
  return [...signals.values()];
}

/** RINEX 2 does not say which signal a phase was tracked on, so that follows from the codes a satellite has `shown`. */
function rinex2Signals(system: System, types: readonly string[], shown: readonly string[]): SignalColumns[] {
  const codes = RINEX_2_CODES[system];
  // Writers disagree on whether B1I is band 1 or 2. Where both are filled, band 2 is not B1I, and is not known.
  const skippedBand = system === 'C' ? (shown.includes('C1') ? '2' : '1') : undefined;
  const names = types.map((type) => {
    if (type[1] === skippedBand) return undefined;
    if (isRinex2Code(type)) return codes[type] && `C${codes[type]}`;
    const inBand = Object.keys(codes).filter((code) => code[1] === type[1]);
    const owner = inBand.find((code) => shown.includes(code)) ?? inBand.find((code) => types.includes(code));
    return inBand.length > 0 ? `${type[0]}${codes[owner ?? inBand[0]]}` : undefined;
  });
  return group(system, names);
}

/** RINEX 3.02 called BeiDou's B1I band 1, which since 3.04 is B1C. */
function rinex3Signals(system: System, types: readonly string[], version: number): SignalColumns[] {
  const b1iModes = version < 3.04 && !types.some((type) => type[1] === '2') ? 'IQX' : 'IQ';
  const names = types.map((type) => {
    if (type.length !== 3) return undefined;
    return system === 'C' && type[1] === '1' && b1iModes.includes(type[2]) ? `${type[0]}2${type[2]}` : type;
  });
  return group(system, names);
}

/** How a satellite's values are grouped into signals. */
export interface SignalPlan {
  readonly signals: readonly SignalColumns[];
  /** In RINEX 2, the columns of the codes that the satellite has not shown yet. */
  readonly awaited: readonly number[];
}

/** What a header's types mean for the satellites of one system, worked out once for them all. */
export class SystemColumns {
  /** Undefined for a system that Trigpoint does not know. */
  readonly system?: System;
  readonly firstPlan: SignalPlan;
  private readonly plans = new Map<string, SignalPlan>();

  /** `divisors` turn each column's thousandths into its unit. */
  constructor(
    letter: string,
    version: number,
    readonly types: readonly string[],
    readonly divisors: readonly number[],
  ) {
    const system = (this.system = isSystem(letter) ? letter : undefined);
    const codeTypes = system ? Object.keys(RINEX_2_CODES[system]) : [];
    this.firstPlan =
      version < 3
        ? this.planAwaiting(codeTypes.map((type) => types.indexOf(type)).filter((column) => column >= 0))
        : { signals: system ? rinex3Signals(system, types, version) : [], awaited: [] };
  }

  /** A code stays shown, so that a phase does not change its name whenever that code drops out. */
  planAfter(plan: SignalPlan, shownColumn: number): SignalPlan {
    return this.planAwaiting(plan.awaited.filter((column) => column !== shownColumn));
  }

  private planAwaiting(awaited: readonly number[]): SignalPlan {
    const { system, types, plans } = this;
    let plan = plans.get(awaited.join());
    if (!plan) {
      const shown = types.filter((type) => isRinex2Code(type) && !awaited.includes(types.indexOf(type)));
      plans.set(awaited.join(), (plan = { signals: system ? rinex2Signals(system, types, shown) : [], awaited }));
    }
    return plan;
  }
}
