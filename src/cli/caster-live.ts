import { InputError } from '../formats/input-error';
import { readStationsFile } from '../links/files';
import type { Health } from '../links/service/health';
import { NetworkCaster, type Serving } from '../links/service/network-caster';
import { DEFAULT_WAIT_S, inputsOf } from '../links/service/plan';
import { type NtripSource, parseSource } from '../links/source';
import type { CasterFlags } from './caster';
import { interruption } from './interrupt';
import { say } from './terminal';

const SUMMARY_MS = 600_000;

const log = (level: 'info' | 'warning', text: string): void =>
  say(`${new Date().toISOString().slice(0, -5)}Z ${level === 'warning' ? 'warning: ' : ''}${text}`);

/** The password may come from the environment, where other users of the computer cannot read it. */
function pushTarget(text: string): NtripSource {
  const source = /^\s*ntrips?:/i.test(text) ? parseSource(text) : undefined;
  if (source?.kind !== 'ntrip') throw new InputError('--push needs ntrip://USER:PASSWORD@HOST:PORT/MOUNT.');
  const password = source.password || process.env.TRIGPOINT_PUSH_PASSWORD;
  if (!password) throw new InputError('--push needs a password, in its address or in TRIGPOINT_PUSH_PASSWORD.');
  return { ...source, password };
}

function summarise({ status, problems, stations, satellites, rovers }: Health): void {
  const used = stations.filter(({ fixedSatellites }) => fixedSatellites > 0).length;
  const clients = Object.entries(rovers).map(([mount, count]) => `${count} on ${mount}`);
  const counts = `${used} of ${stations.length} stations, ${satellites} satellites; rovers: ${clients.join(', ')}`;
  log(status === 'ok' ? 'info' : 'warning', [`The network is ${status}: ${counts}.`, ...problems].join(' '));
}

export async function serveNetwork(
  path: string,
  flags: CasterFlags,
  access: Pick<Serving, 'logins' | 'tls'>,
): Promise<void> {
  const { nav, sp3, antex, blq, biasInterval, date, wait = DEFAULT_WAIT_S, host, port, mount, vrsMount } = flags;
  const stations = readStationsFile(path);
  const options = { nav, sp3, antex, blq, biasInterval };
  const plan = { stations, inputs: inputsOf(stations, path), options, date, waitS: wait };
  const caster = new NetworkCaster(
    plan,
    { ...access, host, port, mount, vrsMount, push: flags.push?.map(pushTarget) },
    log,
  );
  const signal = interruption();
  const timer = setInterval(() => summarise(caster.health()), SUMMARY_MS);
  try {
    await caster.open();
    process.stdout.write(caster.addresses.map((address) => `${address}\n`).join(''));
    await caster.run(signal);
    log('info', signal.aborted ? 'Stopped.' : 'The recordings have ended.');
  } finally {
    clearInterval(timer);
    await caster.close(signal.aborted);
  }
}
