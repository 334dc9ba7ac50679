// Changes to points and jobs, as the screens, the report and the full CSV tell them.
import { heightKindOf } from '../coordinates/heights';
import { UNITS, type LinearUnit, type UnitDetails } from '../coordinates/units';
import { SYSTEM_DATUM, type CorrectionsFrame, type HeightModel, type JobSettings, type Tolerances } from '../job';
import { acrossAndUp } from '../small-lengths';

export const utcText = (unixMs: number): string =>
  `${new Date(unixMs).toISOString().slice(0, 16).replace('T', ' ')} UTC`;

export const toleranceWords = (tolerances: Tolerances, unit: UnitDetails): string =>
  `precision ${acrossAndUp(tolerances.horizontalM, tolerances.verticalM, unit)}, ${tolerances.epochs} epochs; checks ${acrossAndUp(tolerances.checkHorizontalM, tolerances.checkVerticalM, unit)}`;

interface Change<Key> {
  readonly what: Key;
  readonly before: unknown;
  readonly after: unknown;
}

/** Each is given the stored value of its own field, which the types of a history cannot express. */
type Wording = (change: Change<unknown>, unit?: UnitDetails) => string;

const fromTo =
  <Value>(what: string, words: (value: Value) => string): Wording =>
  ({ before, after }) =>
    `${what} from ${before === null || before === '' ? 'none' : words(before as Value)} to ${after === null || after === '' ? 'none' : words(after as Value)}`;
const either =
  (set: string, cleared: string): Wording =>
  ({ after }) =>
    after ? set : cleared;
const quoted = (text: string): string => `“${text}”`;
const named = ({ name }: { name: string }): string => name;

const POINT_WORDS: Record<string, Wording | undefined> = {
  name: fromTo('name', quoted),
  code: fromTo('code', quoted),
  note: fromTo('note', quoted),
  poleHeightM: (change, { metres, symbol } = UNITS.m) =>
    fromTo('pole height', (heightM: number) => `${(heightM / metres).toFixed(3)} ${symbol}`)(change),
  antenna: fromTo('antenna', named),
  replaced: either('taken out of the job', 'back in the job'),
  deleted: either('deleted', 'restored'),
  purpose: ({ after }) =>
    (after as { combined?: boolean } | null)?.combined ? 'combined with its first occupation' : 'no longer combined',
  reprocessed: ({ after }) => {
    const solved = after as { status: string; corrections: string } | null;
    return solved ? `reprocessed to ${solved.status} with ${solved.corrections}` : 'returned to as measured';
  },
};

const JOB_WORDS: Record<keyof JobSettings, Wording> = {
  system: fromTo('system', named),
  unit: fromTo('unit', (unit: LinearUnit) => UNITS[unit].name),
  heights: fromTo('heights', (model: HeightModel) => heightKindOf(model)),
  frame: fromTo(
    'frame of the corrections',
    ({ name, epoch }: CorrectionsFrame) =>
      `${name === SYSTEM_DATUM ? "the system's datum" : name}${epoch ? ` (${epoch})` : ''}`,
  ),
  shiftGrid: fromTo('shift grid', named),
  tolerances: (change, unit = UNITS.m) =>
    fromTo('tolerances', (tolerances: Tolerances) => `(${toleranceWords(tolerances, unit)})`)(change),
  calibration: either('site calibration applied', 'site calibration removed'),
};

export const pointEditWords = (change: Change<string>, unit?: UnitDetails): string =>
  POINT_WORDS[change.what]?.(change, unit) ?? `${change.what} changed`;
export const jobEditWords = (change: Change<keyof JobSettings>, unit?: UnitDetails): string =>
  JOB_WORDS[change.what](change, unit);
