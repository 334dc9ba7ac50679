import { homedir } from 'node:os';
import { join } from 'node:path';

function dataFolder(): string {
  if (process.platform === 'win32') return process.env.LOCALAPPDATA || join(homedir(), 'AppData', 'Local');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share');
}

/** The window and `serve` open the same file, so a survey does not depend on how Trigpoint was started. */
export const defaultDatabasePath = (): string => join(dataFolder(), 'trigpoint', 'trigpoint.db');
