import type { Command } from 'commander';
import { say } from './terminal';

const INSTEAD = 'so Trigpoint serves the same interface to your browser.';

async function start({ db }: { db?: string }): Promise<void> {
  const { downloadElectron, electronBinary, electronPackage, hasDisplay, runElectron } =
    await import('./electron-launcher');
  const { serveInterface } = await import('./serve-interface');
  const serveBecause = (cause: string, handOver?: Promise<boolean>): Promise<boolean> => {
    say(`${cause}, ${INSTEAD}`);
    return serveInterface(db, undefined, handOver);
  };

  const folder = electronPackage();
  if (!hasDisplay()) return void (await serveBecause("There is no display for Electron's window"));
  if (!folder) return void (await serveBecause('Electron is not installed'));

  if (!electronBinary(folder)) {
    const stop = new AbortController();
    const downloaded = downloadElectron(folder, stop.signal).then((failure) => {
      if (stop.signal.aborted) return false;
      if (failure) say(`Electron could not be downloaded (${failure}). The address above keeps working.`);
      else say('Electron has been downloaded. The window opens now or, if the browser is in use, next time.');
      return failure === undefined;
    });
    const cause = "Electron's binary is missing. It is being downloaded, which can take minutes";
    if (!(await serveBecause(cause, downloaded).finally(() => stop.abort()))) return;
  }

  const binary = electronBinary(folder);
  const failure = binary ? await runElectron(binary, db) : 'its binary is missing';
  if (failure) await serveBecause(`Electron did not start (${failure})`);
}

export function addStartCommand(program: Command): void {
  program
    .command('start')
    .description('open the desktop window or, where that cannot be done, serve the interface to a browser')
    .option('--db <file>', "the database (default: trigpoint.db in the user's data folder)")
    .action(start);
}
