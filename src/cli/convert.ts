import type { Command } from 'commander';
import { resolve } from 'node:path';
import { InputError } from '../formats/input-error';
import { RinexConversion } from '../formats/rinex/convert';
import { formatToSecond, fromUnixMs, type GpsTime } from '../gnss/time';
import { joinedMessages, nameOfAll } from '../links/joined-recording';
import { LINK_NAMES, type LinkName } from '../links/link';
import { refuseIfInput, writeWhole } from '../links/output-file';
import { choice, parseDate } from './arguments';
import { chooseSession, withDatabase } from './database';
import { progressThrough, say, warn } from './terminal';

interface ConvertFlags {
  readonly obs: string;
  readonly nav?: string;
  readonly date?: GpsTime;
  readonly db?: string;
  readonly session?: string;
  readonly link?: LinkName;
}

export function addConvertCommand(program: Command): void {
  program
    .command('convert')
    .description("convert a receiver's log, or a stored session, to RINEX 3.04")
    .argument('[inputs...]', "a UBX, SBF or RTCM 3 log, or RINEX of another version; one receiver's files are joined")
    .requiredOption('--obs <file>', 'the observation file to write')
    .option('--nav <file>', 'the navigation file to write')
    .option('--date <YYYY-MM-DD>', 'the day on which an RTCM log starts (default: from its ephemerides)', parseDate)
    .option('--db <file>', 'convert a session of this database instead of a log')
    .option('--session <id>', 'the session, or the start of its id (default: the latest)')
    .addOption(choice('--link <link>', 'whose data in the session (default: receiver)', LINK_NAMES))
    .action(convert);
}

async function convert(inputs: string[], flags: ConvertFlags): Promise<void> {
  const { obs, nav, date, db } = flags;
  for (const output of [obs, nav]) if (output !== undefined) refuseIfInput(output, [...inputs, db, db && `${db}-wal`]);
  if (nav !== undefined && resolve(nav) === resolve(obs)) {
    throw new InputError(`${obs} is given for both --obs and --nav. Choose two names.`);
  }
  if (db !== undefined && inputs.length === 0) return convertSession(db, flags);
  if (db !== undefined || inputs.length === 0) throw new InputError('Give either a log to convert, or --db.');
  if (flags.session ?? flags.link) throw new InputError('--session and --link need --db, in place of the log.');
  const createdAt = new Date();
  const notAfter = fromUnixMs(createdAt.getTime());
  const input = nameOfAll(inputs);
  const messages = joinedMessages(inputs, { warn, progress: progressThrough([...inputs, ...inputs], 'Converting') });
  write(new RinexConversion({ messages }, { sourceName: input, near: date, notAfter, createdAt }), input, flags);
}

async function convertSession(db: string, flags: ConvertFlags): Promise<void> {
  const { SessionStore } = await import('../store/sessions');
  const { sessionConversion } = await import('../app/session-rinex');
  await withDatabase(db, async (database) => {
    const store = new SessionStore(database);
    const session = chooseSession(store.list(), { db, session: flags.session });
    say(`Converting session ${session.id}.`);
    write(sessionConversion(store, session.id, flags.link ?? 'receiver', flags.date), 'The session', flags);
  });
}

function write(conversion: RinexConversion, input: string, { obs, nav }: ConvertFlags): void {
  const { span, epochCount, ephemerisCount, warnings } = conversion;
  for (const text of warnings) warn(text);
  if (!span && nav === undefined && ephemerisCount > 0) {
    throw new InputError(`${input} holds no observations, only ephemerides. Give --nav to convert those.`);
  }
  if (!span && ephemerisCount > 0) warn(`${input} holds no observations, so ${obs} was not written.`);
  else writeWhole(obs, conversion.observations());
  if (span) {
    const times = `${formatToSecond(span.from)} to ${formatToSecond(span.to)} GPS time`;
    say(`${obs}: ${epochCount} ${epochCount === 1 ? 'epoch' : 'epochs'}, ${times}.`);
  }
  if (nav === undefined) return;
  writeWhole(nav, conversion.navigation());
  if (ephemerisCount === 0) warn(`${input} holds no whole ephemeris, so ${nav} has only a header.`);
  else say(`${nav}: ${ephemerisCount} ${ephemerisCount === 1 ? 'ephemeris' : 'ephemerides'}.`);
}
