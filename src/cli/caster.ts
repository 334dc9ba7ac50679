import type { Command } from 'commander';
import { InputError } from '../formats/input-error';
import { formatGpsTime, parseGpsTime, weekOf } from '../gnss/time';
import { formatAddress, parseSpeed } from '../links/source';
import { parsePort } from './arguments';
import { interruption } from './interrupt';
import { say, warn } from './terminal';

interface CasterFlags {
  readonly port: number;
  readonly host: string;
  readonly mount: string;
  readonly replay: string;
  readonly speed: string;
  readonly from?: string;
}

export function addCasterCommand(program: Command): void {
  program
    .command('caster')
    .description('serve a corrections file to rovers over NTRIP 1 and 2, starting when the first one connects')
    .requiredOption('--port <number>', 'the port to listen on, or 0 for any free one', parsePort)
    .option('--host <address>', 'the address to listen on; 0.0.0.0 opens it to other computers', '127.0.0.1')
    .requiredOption('--mount <name>', 'the name of the mountpoint')
    .requiredOption('--replay <file>', 'corrections made by "trigpoint network"')
    .option('--speed <n>', 'a multiple of real time, or max', '1')
    .option('--from <time>', 'start at this GPS time, such as 2018-10-04T12:37:00')
    .action(serve);
}

async function serve(flags: CasterFlags): Promise<void> {
  const speed = parseSpeed(flags.speed);
  const from = flags.from === undefined ? undefined : parseGpsTime(flags.from);
  if (flags.from !== undefined && from === undefined) {
    throw new InputError(
      `--from "${flags.from}" is not a GPS time such as 2018-10-04T12:37:00, written without a zone.`,
    );
  }
  // To the system an empty host means every interface, which an unset shell variable should not bring about.
  if (flags.host.trim() === '') throw new InputError('--host needs an address, such as 127.0.0.1.');
  const { NtripCaster } = await import('../links/ntrip-caster');
  const { openReplay, replayEntry, replayTo } = await import('../links/replay-caster');
  const { start, recording } = openReplay(flags.replay, from, warn);
  const caster = new NtripCaster(say);
  const mountpoint = caster.addMountpoint(replayEntry(flags.mount));
  const port = await caster.listen(flags.port, flags.host);
  const signal = interruption();
  try {
    process.stdout.write(`ntrip://${formatAddress({ host: flags.host, port })}/${flags.mount}\n`);
    // A base's RTCM states no week, and without --from is put in the first.
    const beginning = weekOf(start) > 0 ? formatGpsTime(start) : 'its start';
    say(`${flags.replay} plays from ${beginning} when the first client connects.`);
    await replayTo(mountpoint, recording, speed, signal);
    say(`${flags.replay} has ended.`);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await caster.close(signal.aborted);
  }
}
