import { Command } from 'commander';
import { description, version } from '../../package.json';

const program = new Command('trigpoint').description(description).version(version);
await program.parseAsync();
