import type { Database } from './database';
import { inTransaction } from './transaction';

/** Saved connections by name, as JSON, and the passwords that the operating system has sealed. */
export class ConnectionStore {
  constructor(private readonly database: Database) {}

  /** By name. */
  profiles(): Map<string, unknown> {
    const select = this.database.prepare<[], [string, string]>(
      'SELECT name, profile_json FROM connections ORDER BY name',
    );
    return new Map(
      select
        .raw()
        .all()
        .map(([name, json]) => [name, JSON.parse(json)]),
    );
  }

  putProfile(name: string, profile: unknown): void {
    this.change('INSERT OR REPLACE INTO connections VALUES (?, ?)', name, JSON.stringify(profile));
  }

  deleteProfile(name: string): void {
    this.change('DELETE FROM connections WHERE name = ?', name);
  }

  sealedPassword(login: string): Buffer | undefined {
    return this.database
      .prepare<[string], Buffer>('SELECT sealed FROM caster_passwords WHERE login = ?')
      .pluck()
      .get(login);
  }

  putSealedPassword(login: string, sealed: Buffer): void {
    this.change('INSERT OR REPLACE INTO caster_passwords VALUES (?, ?)', login, sealed);
  }

  deletePassword(login: string): void {
    this.change('DELETE FROM caster_passwords WHERE login = ?', login);
  }

  private change(sql: string, ...values: unknown[]): void {
    inTransaction(this.database, () => this.database.prepare(sql).run(...values));
  }
}
