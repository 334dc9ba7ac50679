import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The folder with Trigpoint's package.json, in whichever chunk the bundler has put this code. */
export function packageRoot(): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}
