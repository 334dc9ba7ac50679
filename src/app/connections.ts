import { InputError } from '../formats/input-error';
import { parsePlace } from '../formats/place';
import { toEcef } from '../gnss/geodesy';
import type { Vector3 } from '../gnss/vector';
import { connectorOf } from '../links/connectors';
import { checkReceiver, type ReceiverCheck } from '../links/receiver-check';
import type { Caster } from '../links/source';
import { ConnectionStore } from '../store/connections';
import type { Database } from '../store/database';
import { connectionProfile, type ConnectionProfile, type ReceiverChoice } from './connection-profile';
import type { FieldSetup } from './field-session';
import { type Login, loginKey, Passwords, type Vault } from './passwords';
import { productsOf } from './profile-files';

/** The name under which the last connection made is kept, saved or not. */
const LAST = '';

/** Saved connections and their passwords, and what can be learned about a receiver before a session. */
export class Connections {
  readonly passwords: Passwords;
  /** Where the receiver said it was when it was last checked. */
  checkedEcef?: Vector3;
  private readonly store: ConnectionStore;
  private checking?: { readonly stop: AbortController; readonly over: Promise<unknown> };

  constructor(database: Database, vault?: Vault) {
    this.store = new ConnectionStore(database);
    this.passwords = new Passwords(this.store, vault);
  }

  get saved(): ConnectionProfile[] {
    return [...this.profiles()].flatMap(([name, profile]) => (name === LAST ? [] : [profile]));
  }

  get last(): ConnectionProfile | undefined {
    return this.profiles().get(LAST);
  }

  /** Replaces the one of the same name. An empty password leaves the one that is kept. */
  async save(profile: ConnectionProfile, password: string): Promise<void> {
    if (profile.name === LAST) throw new InputError('Give the connection a name.');
    if (profile.position !== '') parsePlace(profile.position);
    await this.put(profile.name, profile, password);
    this.store.putProfile(LAST, profile);
  }

  /** Its password goes too, unless another saved connection has the same login. */
  delete(name: string): void {
    const { corrections } = this.profiles().get(name) ?? {};
    this.store.deleteProfile(name);
    if (this.last?.name === name) this.store.deleteProfile(LAST);
    if (corrections?.kind !== 'ntrip') return;
    const isShared = this.saved.some(
      (other) => other.corrections.kind === 'ntrip' && loginKey(other.corrections) === loginKey(corrections),
    );
    if (!isShared) this.passwords.forget(corrections);
  }

  /** Remembers the connection as the last one, and gives what a session needs of it. */
  async use(profile: ConnectionProfile, password: string): Promise<Omit<FieldSetup, 'job'>> {
    const { receiver, corrections, enableRaw, position, motion, bands, systems } = profile;
    const approximateEcef = position === '' ? undefined : toEcef(parsePlace(position));
    const products = productsOf(profile.files);
    await this.stopChecking();
    await this.put(LAST, profile, password);
    const caster = corrections.kind === 'ntrip' && (await this.caster(corrections, password));
    return {
      receiver,
      corrections: { ...corrections, ...caster },
      enableRaw,
      approximateEcef,
      products,
      engine: { motion, bands, ...(systems && { systems }) },
    };
  }

  /** With the password that was typed, or else the one that is kept. */
  async caster(login: Login, typed: string): Promise<Caster> {
    const { host, port, tls, user } = login;
    return { host, port, tls, user: user || undefined, password: typed || (await this.passwords.get(login)) };
  }

  async check(receiver: ReceiverChoice): Promise<ReceiverCheck> {
    const stop = new AbortController();
    const checked = this.stopChecking().then(async () => checkReceiver(await connectorOf(receiver), stop.signal));
    this.checking = { stop, over: checked.catch(() => undefined) };
    this.checkedEcef = (await checked).positionEcef ?? this.checkedEcef;
    return checked;
  }

  /** Settles once the port is free. */
  async stopChecking(): Promise<void> {
    this.checking?.stop.abort();
    await this.checking?.over;
  }

  private async put(name: string, profile: ConnectionProfile, password: string): Promise<void> {
    this.store.putProfile(name, profile);
    if (profile.corrections.kind === 'ntrip' && password !== '')
      await this.passwords.keep(profile.corrections, password);
  }

  private profiles(): Map<string, ConnectionProfile> {
    return new Map([...this.store.profiles()].map(([name, stored]) => [name, connectionProfile.parse(stored)]));
  }
}
