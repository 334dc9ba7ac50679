// The one API. To extend it, add a procedure to a topic's file, or a topic here: both shells and the interface's
// client follow from this list.
import type { z } from 'zod';
import { InputError } from '../../formats/input-error';
import { explainDatabaseError } from '../../store/database-faults';
import type { Workspace } from '../workspace';
import { antennaProcedures } from './antennas';
import type { Reply } from './bridge';
import { calibrationProcedures } from './calibration';
import { connectionProcedures } from './connection';
import { fieldProcedures } from './field';
import { fileProcedures } from './files';
import { jobFileProcedures } from './job-files';
import { jobProcedures } from './jobs';
import { knownPointProcedures } from './known-points';
import { networkProcedures } from './network';
import { placeProcedures } from './places';
import { pointTableProcedures } from './point-table';
import { pointListProcedures } from './point-lists';
import { pointProcedures } from './points';
import { preferenceProcedures } from './preferences';
import type { Procedure } from './procedure';
import { reprocessProcedures } from './reprocess';
import { replayProcedures } from './replay';
import { sessionProcedures } from './sessions';

const PROCEDURES = {
  ...antennaProcedures,
  ...calibrationProcedures,
  ...connectionProcedures,
  ...fieldProcedures,
  ...fileProcedures,
  ...jobFileProcedures,
  ...jobProcedures,
  ...knownPointProcedures,
  ...networkProcedures,
  ...placeProcedures,
  ...pointListProcedures,
  ...pointProcedures,
  ...pointTableProcedures,
  ...preferenceProcedures,
  ...reprocessProcedures,
  ...replayProcedures,
  ...sessionProcedures,
};
type Procedures = typeof PROCEDURES;
const BY_NAME = new Map<string, Procedure<z.ZodType, unknown>>(Object.entries(PROCEDURES));

export type ApiInput<Name extends keyof Procedures> = z.input<Procedures[Name]['input']>;
export type ApiResult<Name extends keyof Procedures> = Awaited<ReturnType<Procedures[Name]['run']>>;
export type Api = { readonly [Name in keyof Procedures]: (input: ApiInput<Name>) => Promise<ApiResult<Name>> };

/** Our own messages are whole sentences. Zod's name the fault only, so they get its place too. */
const describe = ({ message, path }: z.core.$ZodIssue): string =>
  message.endsWith('.') ? message : `${path.join('.') || 'The request'}: ${message}.`;

export async function dispatch(workspace: Workspace, name: string, input: unknown): Promise<Reply> {
  const procedure = BY_NAME.get(name);
  if (!procedure) return { ok: false, error: `Trigpoint has no call named "${name}".` };
  const parsed = procedure.input.safeParse(input);
  if (!parsed.success) return { ok: false, error: describe(parsed.error.issues[0]) };
  try {
    while (workspace.desk.lock) await workspace.desk.lock;
    return { ok: true, result: await procedure.run(workspace, parsed.data) };
  } catch (cause) {
    // A failed system call is about another file: SQLite reports its own under its own codes.
    const isOtherFile = cause instanceof Error && 'syscall' in cause;
    const error = isOtherFile ? cause : explainDatabaseError(cause, workspace.database.name);
    if (error instanceof InputError) return { ok: false, error: error.message };
    console.error(error);
    return { ok: false, error: `Trigpoint could not do that: ${error instanceof Error ? error.message : error}.` };
  }
}
