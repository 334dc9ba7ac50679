import { join } from 'node:path';
import { openBackEnd } from '../app/back-end';
import { readInterfaceFiles } from '../app/interface-files';
import { InterfaceServer } from './interface-server';
import { interruption } from './interrupt';
import { packageRoot } from './package-root';
import { say } from './terminal';

/**
 * Serves until a signal comes, and then stores what is left. If `handOver` settles as true while nobody has opened the
 * address, it stops then too, and says so by returning true.
 */
export async function serveInterface(
  databasePath: string | undefined,
  port = 0,
  handOver?: Promise<boolean>,
): Promise<boolean> {
  const files = readInterfaceFiles(join(packageRoot(), 'out', 'renderer'));
  const backEnd = openBackEnd(databasePath);
  try {
    const server = new InterfaceServer(backEnd, files);
    const address = await server.listen(port);
    const stopped = new Promise<boolean>((resolve) => {
      interruption().addEventListener('abort', () => resolve(false));
      void handOver?.then((ready) => ready && !server.visited && resolve(true));
    });
    say(`The database is ${backEnd.databasePath}. Open this address in a browser; Ctrl+C stops Trigpoint.`);
    console.log(address);
    const handedOver = await stopped;
    await server.close();
    return handedOver;
  } finally {
    await backEnd.close();
  }
}
