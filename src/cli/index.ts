import { Command } from 'commander';
import { description, version } from '../../package.json';
import { InputError } from '../formats/input-error';
import { endWhenOutputFails } from './interrupt';
import { complain, say } from './terminal';

type AddCommand = (program: Command) => void;

/** In the order of the help; the last brings `import-job` too. Loading them all takes as long as solving some hours of data. */
const COMMANDS: ReadonlyMap<string, () => Promise<AddCommand>> = new Map([
  ['start', async () => (await import('./start')).addStartCommand],
  ['serve', async () => (await import('./serve')).addServeCommand],
  ['network', async () => (await import('./network')).addNetworkCommand],
  ['caster', async () => (await import('./caster')).addCasterCommand],
  ['caster-user', async () => (await import('./caster-user')).addCasterUserCommand],
  ['vrs', async () => (await import('./vrs')).addVrsCommand],
  ['solve', async () => (await import('./solve')).addSolveCommand],
  ['rover', async () => (await import('./rover')).addRoverCommand],
  ['replay', async () => (await import('./replay')).addReplayCommand],
  ['reprocess', async () => (await import('./reprocess')).addReprocessCommand],
  ['plot', async () => (await import('./plot')).addPlotCommand],
  ['convert', async () => (await import('./convert')).addConvertCommand],
  ['import', async () => (await import('./import')).addImportCommand],
  ['export', async () => (await import('./export')).addExportCommand],
  ['export-job', async () => (await import('./job-files')).addJobFileCommands],
]);

const program = new Command('trigpoint').description(description).version(version);
program.configureOutput({ outputError: (text) => say(text.trimEnd()) });
const named = COMMANDS.get(process.argv[2]);
for (const add of await Promise.all((named ? [named] : [...COMMANDS.values()]).map((load) => load()))) add(program);

endWhenOutputFails();
try {
  await program.parseAsync();
} catch (error) {
  const cause = error instanceof Error ? error.message : String(error);
  complain(error instanceof InputError ? cause : `Trigpoint met a fault of its own, please report it: ${cause}`);
  if (process.env.TRIGPOINT_DEBUG) console.error(error);
  process.exitCode = 1;
}
