import { openDatabase } from '../store/database';
import { dispatch } from './api';
import type { Bridge } from './api/bridge';
import { defaultDatabasePath } from './default-database';
import type { Vault } from './passwords';
import { Workspace } from './workspace';

export interface BackEnd extends Bridge {
  readonly databasePath: string;
  /** What a sleep or a quit would interrupt. */
  running(): 'session' | 'network' | undefined;
  /** Ends the session with everything stored. */
  close(): Promise<void>;
}

/** What both shells put behind the interface. Without a vault, passwords are not stored. */
export function openBackEnd(databasePath = defaultDatabasePath(), vault?: Vault): BackEnd {
  const workspace = new Workspace(openDatabase(databasePath), vault);
  return {
    databasePath,
    call: (name, input) => dispatch(workspace, name, input),
    subscribe: (listener) => workspace.subscribe(listener),
    running() {
      if (workspace.field?.isRunning) return 'session';
      return workspace.network.isRunning ? 'network' : undefined;
    },
    close: () => workspace.close(),
  };
}
