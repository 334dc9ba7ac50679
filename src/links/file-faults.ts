// The system's errors about files, in the user's words.
import { InputError } from '../formats/input-error';

const CAUSES: Readonly<Record<string, string | undefined>> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'you do not have permission',
  EPERM: 'you do not have permission',
  EBUSY: 'another program has locked it',
  EROFS: 'its disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your share of the disk is full',
  ENAMETOOLONG: 'its name is too long',
  EIO: 'its disk has failed or was removed',
};

export function fileFault(path: string, doing: 'read' | 'written', error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (doing === 'read' && (code === 'ENOENT' || code === 'ENOTDIR')) return new InputError(`${path} does not exist.`);
  if (doing === 'read' && code === 'EISDIR') return new InputError(`${path} is a folder, not a file.`);
  return new InputError(`${path} cannot be ${doing}: ${CAUSES[code] ?? message}.`);
}

/** Does one step on a file, and explains its failure. */
export function onFile<Result>(path: string, doing: 'read' | 'written', step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw fileFault(path, doing, error);
  }
}
