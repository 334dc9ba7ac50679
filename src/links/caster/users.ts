import { createHmac, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { chmodSync, existsSync, statSync } from 'node:fs';
import { InputError } from '../../formats/input-error';
import type { Login } from '../../formats/ntrip/request';
import { decodeText, isUnicode } from '../../formats/text/encoding';
import { readWhole } from '../files';
import { writeWhole } from '../output-file';

/** One of the scrypt settings that OWASP lists as equals: 16 MiB for each check. The file states them. */
const COST = { N: 2 ** 14, r: 8, p: 5 };
const SCHEME = `scrypt$${COST.N}$${COST.r}$${COST.p}`;
const KEY_BYTES = 32;
const HEADING = '# Users of a Trigpoint caster. Change them with "trigpoint caster-user".\n';
const NAME = /^[^\s:#\p{C}][^\s:\p{C}]{0,99}$/u;
/** Some 150,000 users. */
const MOST_FILE_BYTES = 16 * 2 ** 20;
/** Checks run one after another, so that a flood of logins takes one core at most and cannot crowd out the others. */
const MOST_WAITING = { all: 256, perAddress: 16 };

interface Secret {
  readonly salt: Buffer;
  readonly key: Buffer;
}

const keyOf = (password: string, salt: Buffer): Promise<Buffer> =>
  new Promise((resolve, reject) =>
    scrypt(password.normalize(), salt, KEY_BYTES, COST, (error, key) => (error ? reject(error) : resolve(key))),
  );

function readUsers(path: string): Map<string, Secret> {
  const users = new Map<string, Secret>();
  const bytes = readWhole(path, MOST_FILE_BYTES);
  if (!isUnicode(bytes))
    throw new InputError(`${path} is not Unicode text, so names could be misread. Save it as UTF-8.`);
  const lines = decodeText(bytes).split(/\r\n?|\n/);
  for (const [index, line] of lines.map((each) => each.trim().normalize()).entries()) {
    if (line === '' || line.startsWith('#')) continue;
    const [, name = '', scheme, salt, key] = /^([^:]+):(.+)\$([\w-]{22})\$([\w-]{43})$/.exec(line) ?? [];
    const place = `${path}, line ${index + 1}`;
    if (scheme !== SCHEME || !NAME.test(name)) {
      throw new InputError(`${place} is not a user with a hashed password. Add users with "trigpoint caster-user".`);
    }
    if (users.has(name)) throw new InputError(`${place} names ${name} a second time.`);
    users.set(name, { salt: Buffer.from(salt, 'base64url'), key: Buffer.from(key, 'base64url') });
  }
  return users;
}

/** Sets a user's password, or without one removes the user. Gives whether the user was there before. */
export async function changeUser(path: string, typedName: string, password: string | undefined): Promise<boolean> {
  const name = typedName.normalize();
  if (!NAME.test(name))
    throw new InputError('A user name has up to 100 characters, with no space or colon, and no "#" first.');
  const salt = randomBytes(16);
  const key = password === undefined ? undefined : await keyOf(password, salt);
  const existing = existsSync(path) ? statSync(path) : undefined;
  const users = existing?.size ? readUsers(path) : new Map<string, Secret>();
  const known = users.has(name);
  if (key) users.set(name, { salt, key });
  else if (!users.delete(name)) throw new InputError(`${path} has no user ${name}.`);
  const lineOf = ([user, secret]: [string, Secret]): string =>
    `${user}:${SCHEME}$${secret.salt.toString('base64url')}$${secret.key.toString('base64url')}\n`;
  writeWhole(path, [HEADING, ...Array.from(users, lineOf)]);
  chmodSync(path, existing?.mode ?? 0o600);
  return known;
}

/** A caster's users file. A change to it counts from the next login. */
export class CasterUsers {
  private users: Map<string, Secret>;
  private version: string;
  /** Logins that were right, under a key that lasts as long as the process, so that reconnecting costs nothing. */
  private readonly proven = new Set<string>();
  private readonly proofKey = randomBytes(32);
  private readonly waiting: string[] = [];
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly path: string,
    private readonly warn: (sentence: string) => void,
  ) {
    this.version = this.versionNow();
    this.users = readUsers(path);
    if (this.users.size === 0) warn(`${path} has no users, so every login is refused.`);
  }

  async check({ user, password }: Login, address: string): Promise<'accepted' | 'refused' | 'busy'> {
    this.reloadIfChanged();
    const secret = this.users.get(user.normalize());
    const hmac = createHmac('sha256', this.proofKey).update(secret?.key ?? '');
    const proof = hmac.update(`${user}:${password}`).digest('base64');
    if (this.proven.has(proof)) return 'accepted';
    const own = this.waiting.filter((each) => each === address).length;
    if (this.waiting.length >= MOST_WAITING.all || own >= MOST_WAITING.perAddress) return 'busy';
    this.waiting.push(address);
    // An unknown name takes as long as a known one.
    const hashed = this.turn.then(() => keyOf(password, secret?.salt ?? this.proofKey)).catch(() => undefined);
    this.turn = hashed;
    const key = await hashed;
    this.waiting.shift();
    if (!key) return 'busy';
    if (!secret || !timingSafeEqual(key, secret.key)) return 'refused';
    this.proven.add(proof);
    return 'accepted';
  }

  private versionNow(): string {
    const stats = existsSync(this.path) ? statSync(this.path, { throwIfNoEntry: false }) : undefined;
    return `${stats?.ino} ${stats?.mtimeMs} ${stats?.size}`;
  }

  private reloadIfChanged(): void {
    const version = this.versionNow();
    if (version === this.version) return;
    this.version = version;
    try {
      this.users = readUsers(this.path);
    } catch (error) {
      this.warn(`${(error as Error).message} The users stay as they were.`);
    }
  }
}
