import { type Command, Option } from 'commander';
import { InputError } from '../formats/input-error';
import { formatGpsTime, type GpsTime, parseGpsTime, weekOf } from '../gnss/time';
import type { NetworkOptions } from '../links/network-setup';
import type { CasterOptions } from '../links/ntrip-caster';
import { formatAddress, parseSpeed } from '../links/source';
import { numberBetween, parseDate, parsePort, repeated } from './arguments';
import { interruption } from './interrupt';
import { addNetworkOptions } from './network';
import { say, warn } from './terminal';

export interface CasterFlags extends NetworkOptions {
  readonly port: number;
  readonly host: string;
  readonly mount: string;
  readonly users?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly stations?: string;
  readonly date?: GpsTime;
  readonly wait?: number;
  readonly vrsMount?: string;
  readonly push?: readonly string[];
  readonly replay?: string;
  readonly speed?: string;
  readonly from?: string;
}

const LIVE_ONLY = ['stations', 'nav', 'sp3', 'antex', 'blq', 'biasInterval', 'date', 'wait', 'vrsMount', 'push'];

export function addCasterCommand(program: Command): void {
  const command = program
    .command('caster')
    .description('serve corrections over NTRIP 1 and 2: of live stations, or from a file')
    .requiredOption('--port <number>', 'the port to listen on, or 0 for any free one', parsePort)
    .option('--host <address>', 'the address to listen on; 0.0.0.0 opens it to other computers', '127.0.0.1')
    .requiredOption('--mount <name>', 'the name of the mountpoint')
    .option('--users <file>', 'admit only these users; make it with "trigpoint caster-user"')
    .option('--tls-cert <file>', 'speak TLS, with this certificate chain in PEM')
    .option('--tls-key <file>', "the certificate's key in PEM")
    .optionsGroup('A live network:')
    .option('--stations <file>', "CSV with each station's name,x_m,y_m,z_m,source");
  addNetworkOptions(command)
    .option('--date <day>', "the day of RTCM streams that are not today's, as YYYY-MM-DD", parseDate)
    .option(
      '--wait <seconds>',
      'for a station that is behind the others (default: 2)',
      numberBetween(0.1, 30, 'from 0.1 to 30 seconds'),
    )
    .option('--vrs-mount <name>', "the virtual stations' mountpoint (default: that of --mount with _VRS)")
    .option(
      '--push <address>',
      'also feed ntrip://USER:PASSWORD@HOST:PORT/MOUNT as its source; may be repeated',
      repeated,
    )
    .optionsGroup('A file, which starts to play when the first rover connects:')
    .addOption(new Option('--replay <file>', 'corrections made by "trigpoint network"').conflicts(LIVE_ONLY))
    .addOption(new Option('--speed <n>', 'a multiple of real time, or max (default: 1)').conflicts('stations'))
    .addOption(new Option('--from <time>', 'start at this GPS time, such as 2018-10-04T12:37:00').conflicts('stations'))
    .action(serve);
}

async function serve(flags: CasterFlags): Promise<void> {
  // To the system an empty host means every interface, which an unset shell variable should not bring about.
  if (flags.host.trim() === '') throw new InputError('--host needs an address, such as 127.0.0.1.');
  if (flags.replay !== undefined) return replay(flags.replay, flags, await accessOf(flags));
  if (flags.stations === undefined) throw new InputError('Give --stations for a live network, or --replay for a file.');
  const { serveNetwork } = await import('./caster-live');
  return serveNetwork(flags.stations, flags, await accessOf(flags));
}

async function accessOf({ users, tlsCert, tlsKey }: CasterFlags): Promise<CasterOptions> {
  if ((tlsCert === undefined) !== (tlsKey === undefined))
    throw new InputError('TLS needs both --tls-cert and --tls-key.');
  const { CasterUsers } = await import('../links/caster/users');
  const { readCertificate } = await import('../links/caster/certificate');
  return {
    logins: users === undefined ? undefined : new CasterUsers(users, warn),
    tls: tlsCert === undefined || tlsKey === undefined ? undefined : readCertificate(tlsCert, tlsKey),
  };
}

async function replay(path: string, flags: CasterFlags, access: CasterOptions): Promise<void> {
  const speed = parseSpeed(flags.speed ?? '1');
  const from = flags.from === undefined ? undefined : parseGpsTime(flags.from);
  if (flags.from !== undefined && from === undefined) {
    throw new InputError(
      `--from "${flags.from}" is not a GPS time such as 2018-10-04T12:37:00, written without a zone.`,
    );
  }
  const { CASTER_LIMITS, NtripCaster } = await import('../links/ntrip-caster');
  const { openReplay, replayEntry, replayTo } = await import('../links/replay-caster');
  const { start, recording } = openReplay(path, from, warn);
  const caster = new NtripCaster(say, CASTER_LIMITS, access);
  const mountpoint = caster.addMountpoint(replayEntry(flags.mount));
  const port = await caster.listen(flags.port, flags.host);
  const signal = interruption();
  try {
    process.stdout.write(
      `${access.tls ? 'ntrips' : 'ntrip'}://${formatAddress({ host: flags.host, port })}/${flags.mount}\n`,
    );
    // A base's RTCM states no week, and without --from is put in the first.
    const beginning = weekOf(start) > 0 ? formatGpsTime(start) : 'its start';
    say(`${path} plays from ${beginning} when the first client connects.`);
    await replayTo(mountpoint, recording, speed, signal);
    say(`${path} has ended.`);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await caster.close(signal.aborted);
  }
}
