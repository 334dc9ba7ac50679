import type { ConnectionStore } from '../store/connections';

/** The operating system's protection for secrets. */
export interface Vault {
  /** Nothing where there is no real protection. */
  seal(secret: string): Promise<Buffer | undefined>;
  /** Rejects what another user or computer sealed. */
  open(sealed: Buffer): Promise<string>;
}

export interface Login {
  readonly host: string;
  readonly port: number;
  readonly tls: boolean;
  readonly user: string;
}

/** A password belongs to one user at one caster, so it is never sent to another, nor in clear after going over TLS. */
export const loginKey = ({ host, port, tls, user }: Login): string =>
  JSON.stringify([host.toLowerCase(), port, tls, user]);

/** Casters' passwords: stored where the vault can seal them, and otherwise held until Trigpoint closes. */
export class Passwords {
  private readonly held = new Map<string, string>();

  constructor(
    private readonly store: ConnectionStore,
    private readonly vault?: Vault,
  ) {}

  async canBeStored(): Promise<boolean> {
    return (await this.seal('trial')) !== undefined;
  }

  async keep(login: Login, password: string): Promise<void> {
    const key = loginKey(login);
    this.held.set(key, password);
    const sealed = await this.seal(password);
    if (sealed) this.store.putSealedPassword(key, sealed);
    else this.store.deletePassword(key);
  }

  async get(login: Login): Promise<string | undefined> {
    const key = loginKey(login);
    const sealed = this.store.sealedPassword(key);
    return this.held.get(key) ?? (sealed && (await this.vault?.open(sealed).catch(() => undefined)));
  }

  forget(login: Login): void {
    this.held.delete(loginKey(login));
    this.store.deletePassword(loginKey(login));
  }

  private async seal(secret: string): Promise<Buffer | undefined> {
    return this.vault?.seal(secret).catch(() => undefined);
  }
}
