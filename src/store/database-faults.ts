import { InputError } from '../formats/input-error';

export const damaged = (path: string): InputError =>
  new InputError(`The database ${path} is damaged. Keep a copy of it, then restore a backup or choose another file.`);

export const notOurs = (path: string): InputError =>
  new InputError(
    `${path} is not a Trigpoint database, or its start is damaged. It was not changed; choose another file.`,
  );

/** SQLite checks its own structure, but not the JSON and gzip inside values. */
const isDamagedValue = (error: unknown, code: string): boolean =>
  code.startsWith('Z_') ||
  ((error instanceof SyntaxError || code === 'SQLITE_ERROR') && /JSON/.test((error as Error).message));

/** Turns a failure of the disk or the file into an `InputError` with its remedy. Anything else is given back as it is. */
export function explainDatabaseError(error: unknown, path: string): unknown {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  const is = (...prefixes: string[]): boolean => prefixes.some((prefix) => code.startsWith(prefix));
  if (is('SQLITE_CORRUPT') || isDamagedValue(error, code)) return damaged(path);
  if (is('SQLITE_NOTADB')) return notOurs(path);
  if (is('SQLITE_FULL', 'ENOSPC', 'EDQUOT')) {
    return new InputError(`The disk that holds ${path} is full. What was stored is safe; free some space to go on.`);
  }
  if (is('SQLITE_BUSY', 'SQLITE_LOCKED')) {
    return new InputError(`Another program has locked the database ${path}. Close that program and try again.`);
  }
  if (is('SQLITE_READONLY', 'SQLITE_CANTOPEN', 'SQLITE_PERM', 'EACCES', 'EPERM', 'EROFS', 'ENOTDIR', 'EEXIST')) {
    return new InputError(
      `The database ${path} cannot be written. Check that you may write to it and to its folder, or copy it elsewhere.`,
    );
  }
  if (is('SQLITE_IOERR')) {
    return new InputError(
      `The disk that holds ${path} failed to read or write. What was stored is safe; check that it is attached and not full.`,
    );
  }
  return error;
}
