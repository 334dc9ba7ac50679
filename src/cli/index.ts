import { Command } from 'commander';
import { description, version } from '../../package.json';
import { InputError } from '../formats/input-error';
import { addCasterCommand } from './caster';
import { addCasterUserCommand } from './caster-user';
import { addConvertCommand } from './convert';
import { addExportCommand } from './export';
import { addImportCommand } from './import';
import { endWhenOutputFails } from './interrupt';
import { addJobFileCommands } from './job-files';
import { addNetworkCommand } from './network';
import { addPlotCommand } from './plot';
import { addReplayCommand } from './replay';
import { addReprocessCommand } from './reprocess';
import { addRoverCommand } from './rover';
import { addServeCommand } from './serve';
import { addSolveCommand } from './solve';
import { addStartCommand } from './start';
import { complain, say } from './terminal';
import { addVrsCommand } from './vrs';

const program = new Command('trigpoint').description(description).version(version);
program.configureOutput({ outputError: (text) => say(text.trimEnd()) });
addStartCommand(program);
addServeCommand(program);
addNetworkCommand(program);
addSolveCommand(program);
addPlotCommand(program);
addRoverCommand(program);
addReplayCommand(program);
addCasterCommand(program);
addCasterUserCommand(program);
addConvertCommand(program);
addImportCommand(program);
addVrsCommand(program);
addExportCommand(program);
addReprocessCommand(program);
addJobFileCommands(program);

endWhenOutputFails();
try {
  await program.parseAsync();
} catch (error) {
  const cause = error instanceof Error ? error.message : String(error);
  complain(error instanceof InputError ? cause : `Trigpoint met a fault of its own, please report it: ${cause}`);
  if (process.env.TRIGPOINT_DEBUG) console.error(error);
  process.exitCode = 1;
}
