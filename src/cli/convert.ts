import type { Command } from 'commander';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../formats/input-error';
import { RinexConversion } from '../formats/rinex/convert';
import { formatToSecond, fromUnixMs, type GpsTime } from '../gnss/time';
import { fileChunks } from '../links/files';
import { refuseIfInput, writeWhole } from '../links/output-file';
import { parseDate } from './date';
import { progressThrough, say, warn } from './terminal';

interface ConvertFlags {
  readonly obs: string;
  readonly nav?: string;
  readonly date?: GpsTime;
}

export function addConvertCommand(program: Command): void {
  program
    .command('convert')
    .description("convert a receiver's log to RINEX 3.04")
    .argument('<input>', 'a UBX, SBF or RTCM 3 log, or RINEX of another version')
    .requiredOption('--obs <file>', 'the observation file to write')
    .option('--nav <file>', 'the navigation file to write')
    .option('--date <YYYY-MM-DD>', 'the day on which an RTCM log starts (default: from its ephemerides)', parseDate)
    .action(convert);
}

/** The input is read twice, so what comes from a pipe is kept. */
function readerOf(path: string): () => Iterable<Uint8Array> {
  const stats = statSync(path, { throwIfNoEntry: false });
  const kept = stats && !stats.isFile() ? [...fileChunks(path)] : undefined;
  const progress = progressThrough([path, path], 'Converting');
  return function* () {
    for (const chunk of kept ?? fileChunks(path)) {
      progress(chunk.length);
      yield chunk;
    }
  };
}

function convert(input: string, { obs, nav, date }: ConvertFlags): void {
  for (const output of [obs, nav]) if (output !== undefined) refuseIfInput(output, [input]);
  if (nav !== undefined && resolve(nav) === resolve(obs)) {
    throw new InputError(`${obs} is given for both --obs and --nav. Choose two names.`);
  }
  const createdAt = new Date();
  const notAfter = fromUnixMs(createdAt.getTime());
  const conversion = new RinexConversion(readerOf(input), { sourceName: input, near: date, notAfter, createdAt });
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
