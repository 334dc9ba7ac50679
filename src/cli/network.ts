import type { Command } from 'commander';
import { encodeCorrections } from '../formats/corrections/encode';
import type { GpsTime } from '../gnss/time';
import { readStationsFile } from '../links/files';
import { openNetwork, type NetworkOptions } from '../links/network-setup';
import { refuseIfInput, writeWhole } from '../links/output-file';
import { assignFiles, instantsOf } from '../links/station-files';
import { RunSummary } from '../network/run-summary';
import { numberBetween, parseDate, repeated } from './arguments';
import { progressThrough, say, warn } from './terminal';

interface NetworkFlags extends NetworkOptions {
  readonly stations: string;
  readonly out: string;
  readonly report?: string;
  readonly date?: GpsTime;
}

export function addNetworkOptions(command: Command): Command {
  return command
    .option('--nav <file>', 'broadcast ephemerides; may be repeated', repeated)
    .option('--sp3 <file>', 'precise orbits, which need the satellites of --antex')
    .option('--antex <file>', 'antenna calibrations')
    .option('--blq <file>', "the stations' ocean loading")
    .option(
      '--bias-interval <seconds>',
      'between biases (default: 10, or four epochs if that is longer)',
      numberBetween(0, 600, 'from 0 to 600 seconds'),
    );
}

export function addNetworkCommand(program: Command): void {
  const command = program
    .command('network')
    .description("make corrections from reference stations' observations")
    .argument('<observations...>', 'RINEX files or receiver logs, one or more for each station')
    .requiredOption('--stations <file>', "CSV with each station's name,x_m,y_m,z_m")
    .requiredOption('--out <file>', 'the corrections file to write')
    .option('--date <YYYY-MM-DD>', 'the day on which RTCM logs start (default: from their ephemerides)', parseDate)
    .option('--report <folder>', 'also write index.html and bias-stability.csv there');
  addNetworkOptions(command).action(makeCorrections);
}

async function makeCorrections(paths: string[], flags: NetworkFlags): Promise<void> {
  const inputs = [...paths, ...(flags.nav ?? []), flags.stations, flags.sp3, flags.antex, flags.blq];
  refuseIfInput(flags.out, inputs);
  const stations = assignFiles(readStationsFile(flags.stations), flags.stations, paths, flags.date);
  const network = openNetwork(stations, flags, warn);
  const summary = new RunSummary(network);
  const report =
    flags.report === undefined
      ? undefined
      : new (await import('./network-report')).ReportFolder(flags.report, inputs, flags.out);
  const instants = instantsOf(stations, {
    ephemeris: (ephemeris) => network.addEphemeris(ephemeris),
    warning: warn,
    progress: progressThrough(paths, 'Making corrections'),
  });
  function* stream(): Generator<Uint8Array> {
    for (const epochs of instants) {
      const solved = network.solve(epochs);
      summary.add(epochs, solved);
      for (const text of solved?.warnings ?? []) warn(text);
      if (solved) report?.add(solved);
      if (solved) yield encodeCorrections(solved);
    }
    summary.refuseIfEmpty(flags.nav ?? []);
  }
  writeWhole(flags.out, stream());
  for (const text of summary.warnings()) warn(text);
  say(summary.sentence());
  report?.write(network.stations, summary.warnings());
}
