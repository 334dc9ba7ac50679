import { Command } from 'commander';
import { description, version } from '../../package.json';
import { InputError } from '../formats/input-error';
import { addNetworkCommand } from './network';
import { addSolveCommand } from './solve';
import { complain } from './terminal';

const program = new Command('trigpoint').description(description).version(version);
addNetworkCommand(program);
addSolveCommand(program);

// A reader that has had enough, such as `head`, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') complain(`The output could not be written: ${error.message}.`);
  process.exit(error.code === 'EPIPE' ? 0 : 1);
});

try {
  await program.parseAsync();
} catch (error) {
  const cause = error instanceof Error ? error.message : String(error);
  complain(error instanceof InputError ? cause : `Trigpoint met a fault of its own, please report it: ${cause}`);
  if (process.env.TRIGPOINT_DEBUG) console.error(error);
  process.exitCode = 1;
}
