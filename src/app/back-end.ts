import { openDatabase } from '../store/database';
import { dispatch } from './api';
import type { Bridge } from './api/bridge';
import { defaultDatabasePath } from './default-database';
import { Workspace } from './workspace';

export interface BackEnd extends Bridge {
  readonly databasePath: string;
  /** Ends the session with everything stored. */
  close(): Promise<void>;
}

/** What both shells put behind the interface. */
export function openBackEnd(databasePath = defaultDatabasePath()): BackEnd {
  const workspace = new Workspace(openDatabase(databasePath));
  return {
    databasePath,
    call: (name, input) => dispatch(workspace, name, input),
    subscribe: (listener) => workspace.subscribe(listener),
    close: () => workspace.close(),
  };
}
