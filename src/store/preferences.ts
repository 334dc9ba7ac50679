import type { Database } from './database';
import { inTransaction } from './transaction';

/** The user's choices that outlast a run, each as JSON under its name. */
export class PreferenceStore {
  constructor(private readonly database: Database) {}

  read(): Record<string, unknown> {
    const rows = this.database.prepare<[], [string, string]>('SELECT name, value_json FROM preferences').raw().all();
    return Object.fromEntries(rows.map(([name, json]) => [name, JSON.parse(json)]));
  }

  write(changes: Record<string, unknown>): void {
    const put = this.database.prepare('INSERT OR REPLACE INTO preferences VALUES (?, ?)');
    inTransaction(this.database, () => {
      for (const [name, value] of Object.entries(changes)) put.run(name, JSON.stringify(value ?? null));
    });
  }
}
