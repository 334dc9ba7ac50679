// Which value a column gets when a row is in both copies of a job.
import type { Database } from '../database';

export type Value = string | number | Buffer | null;
export type Row = Record<string, Value>;

interface Revision {
  readonly unix_ms: number;
  readonly nonce: number;
  readonly before: Value;
}

export interface Verdict {
  readonly value: Value;
  /** It is neither copy's value, so it is a new revision. */
  readonly isBlend?: boolean;
  /** What both copies had changed, each in its own way. */
  readonly contested: readonly string[];
}

const order = (a: Revision, b: Revision): number => a.unix_ms - b.unix_ms || a.nonce - b.nonce;
const without = (these: readonly Revision[], those: readonly Revision[]): Revision[] =>
  these.filter((one) => !those.some((other) => order(one, other) === 0));

export const sameValue = (a: Value, b: Value): boolean =>
  a instanceof Buffer && b instanceof Buffer ? a.equals(b) : a === b;

/** A site calibration holds only for the system, frame and heights that it was fitted with, so those go as one. */
const SETTINGS_APART = ['unit', 'tolerances'];

function blendSettings(base: Value, earlier: Value, later: Value): Verdict {
  const [was, first, last] = [base, earlier, later].map((json) => {
    const entries = Object.entries(JSON.parse(String(json)) as object).toSorted(([a], [b]) => a.localeCompare(b));
    return Map.groupBy(entries, ([setting]) => (SETTINGS_APART.includes(setting) ? setting : 'coordinates'));
  });
  const contested: string[] = [];
  const entries = ['coordinates', ...SETTINGS_APART].flatMap((part) => {
    const [before, one, other] = [was, first, last].map((parts) => JSON.stringify(parts.get(part)));
    if (one !== before && other !== before && one !== other) contested.push(part);
    return (other === before ? first : last).get(part) ?? [];
  });
  return { value: JSON.stringify(Object.fromEntries(entries)), isBlend: true, contested };
}

/** Compares the revisions of two databases. Use it before the incoming revisions are copied. */
export class CellJudge {
  private readonly revisions: readonly ((id: Value, column: string) => Revision[])[];

  constructor(local: Database, incoming: Database) {
    this.revisions = [local, incoming].map((database) => {
      const query = database.prepare<[Value, string], Revision>(
        'SELECT unix_ms, nonce, before FROM revisions WHERE row_id = ? AND column_name = ? ORDER BY unix_ms, nonce',
      );
      return (id, column) => query.all(id, column);
    });
  }

  /** The copy that changed the value has its way. If both did, the later change does. */
  judge(table: string, column: string, local: Row, incoming: Row): Verdict {
    const [mine, theirs] = this.revisions.map((of) => of(local.id, column));
    const [onlyMine, onlyTheirs] = [without(mine, theirs), without(theirs, mine)];
    if (onlyTheirs.length === 0) return { value: local[column], contested: [] };
    const theirsIsLater = mine.length === 0 || order(theirs[theirs.length - 1], mine[mine.length - 1]) > 0;
    const [earlier, later] = theirsIsLater ? [local[column], incoming[column]] : [incoming[column], local[column]];
    if (onlyMine.length === 0) return { value: later, contested: [] };
    if (table === 'jobs' && column === 'settings_json') return blendSettings(onlyMine[0].before, earlier, later);
    return { value: later, contested: [column] };
  }
}
