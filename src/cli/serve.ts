import type { Command } from 'commander';
import { parsePort } from './arguments';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the interface to a browser on this computer, and print its address')
    .option('--db <file>', 'the database (default: the one that the desktop window uses)')
    .option('--port <number>', 'the port on 127.0.0.1 (default: any free one)', parsePort)
    .action(async ({ db, port }: { db?: string; port?: number }) => {
      const { serveInterface } = await import('./serve-interface');
      await serveInterface(db, port);
    });
}
