import type { Command } from 'commander';
import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { InputError } from '../formats/input-error';
import { say } from './terminal';

export function addCasterUserCommand(program: Command): void {
  program
    .command('caster-user')
    .description("add a caster's user or change the password, which is asked for or read from standard input")
    .argument('<name>', 'the user name')
    .requiredOption('--users <file>', 'the users file, which is created if need be')
    .option('--remove', 'remove the user instead')
    .action(async (name: string, { users, remove }: { users: string; remove?: true }) => {
      const { changeUser } = await import('../links/caster/users');
      const known = await changeUser(users, name, remove ? undefined : await readPassword());
      say(`${remove ? 'Removed' : known ? 'Changed the password of' : 'Added'} ${name} in ${users}.`);
    });
}

/** At a terminal it is typed twice and not shown. */
async function readPassword(): Promise<string> {
  const terminal = process.stdin.isTTY;
  const output = new Writable({ write: (_, __, done) => done() });
  const reader = createInterface({ input: process.stdin, output, terminal, historySize: 0 });
  const lines = reader[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    if (terminal) process.stderr.write(prompt);
    const { value = '' } = await lines.next();
    if (terminal) process.stderr.write('\n');
    return value.replace(/^\uFEFF/, '');
  };
  try {
    const password = await ask('Password: ');
    if (password === '') throw new InputError('No password was given, and nothing was changed.');
    if (terminal && password !== (await ask('Again: '))) throw new InputError('The two passwords differ.');
    return password;
  } finally {
    reader.close();
  }
}
