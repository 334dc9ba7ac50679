import type { ConnectionProfile, ReceiverChoice } from '../../app/connection-profile';
import type { Login } from '../../app/passwords';
import { SYSTEMS, type System } from '../satellite-systems';

export interface PortDraft {
  path: string;
  baud: number | 'auto';
  host: string;
  port: number | null;
}

/** The form's fields. It holds those of every kind of link, so that trying another kind loses nothing typed. */
export interface Draft extends Omit<ConnectionProfile, 'receiver' | 'corrections' | 'systems'> {
  receiverKind: ReceiverChoice['kind'];
  receiver: PortDraft;
  correctionsKind: ConnectionProfile['corrections']['kind'];
  base: PortDraft;
  caster: { -readonly [Field in keyof Login]: Login[Field] };
  mount: string;
  systems: System[];
}

const NO_PORT: PortDraft = { path: '', baud: 'auto', host: '', port: null };

export function draftOf(profile?: ConnectionProfile): Draft {
  const { receiver, corrections, systems = SYSTEMS, ...others } = profile ?? {};
  const {
    host = '',
    port = 2101,
    tls = false,
    user = '',
    mount = '',
  } = corrections?.kind === 'ntrip' ? corrections : {};
  return {
    name: '',
    enableRaw: false,
    position: '',
    motion: 'kinematic',
    bands: 'all',
    files: {},
    ...others,
    receiverKind: receiver?.kind ?? 'serial',
    receiver: { ...NO_PORT, ...receiver },
    correctionsKind: corrections?.kind ?? 'ntrip',
    base: { ...NO_PORT, ...(corrections?.kind !== 'ntrip' && corrections) },
    caster: { host, port, tls, user },
    mount,
    systems: [...systems],
  };
}

export const portOf = (kind: ReceiverChoice['kind'], { path, baud, host, port }: PortDraft): ReceiverChoice =>
  kind === 'serial' ? { kind, path, baud } : { kind, host, port: port ?? 0 };

function correctionsOf({ correctionsKind: kind, caster, mount, base }: Draft): ConnectionProfile['corrections'] {
  if (kind === 'ntrip') return { kind, ...caster, mount };
  return kind === 'serial' || kind === 'tcp' ? portOf(kind, base) : { kind };
}

/** Plain data, which Electron's IPC needs. */
export function profileOf(draft: Draft): ConnectionProfile {
  const { name, enableRaw, position, motion, bands, systems, files } = draft;
  return {
    ...{ name, enableRaw, position, motion, bands },
    receiver: portOf(draft.receiverKind, draft.receiver),
    corrections: correctionsOf(draft),
    systems: systems.length < SYSTEMS.length ? [...systems] : undefined,
    files: JSON.parse(JSON.stringify(files)),
  };
}
