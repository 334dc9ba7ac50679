import { closeSync, existsSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { InputError } from '../formats/input-error';
import { onFile } from './file-faults';

/** Refuses an output that would replace one of the inputs. */
export function refuseIfInput(path: string, inputs: readonly (string | undefined)[]): void {
  const identity = (each: string): string | undefined => {
    return existsSync(each) && statSync(each).isFile() ? realpathSync(each) : undefined;
  };
  const own = identity(path);
  if (own !== undefined && inputs.some((input) => input !== undefined && identity(input) === own)) {
    throw new InputError(`${path} is one of the inputs, and would be overwritten. Choose another name.`);
  }
}

const BATCH_BYTES = 65_536;

/** Joins small chunks, since each write costs as much as making an epoch's worth of one. */
function* inBatches(chunks: Iterable<Uint8Array | string>): Generator<Uint8Array> {
  let batch: Uint8Array[] = [];
  let length = 0;
  for (const chunk of chunks) {
    batch.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
    length += chunk.length;
    if (length < BATCH_BYTES) continue;
    yield Buffer.concat(batch);
    batch = [];
    length = 0;
  }
  yield Buffer.concat(batch);
}

/** Writes beside the path and moves into place at the end, so a run that fails leaves an earlier file as it was. */
export function writeWhole(path: string, chunks: Iterable<Uint8Array | string>): void {
  const explained = <Result>(step: () => Result): Result => onFile(path, 'written', step);
  const existing = explained(() => statSync(path, { throwIfNoEntry: false }));
  // A device or a pipe is written as it is.
  const direct = existing !== undefined && !existing.isFile();
  const target = existing && !direct ? realpathSync(path) : path;
  const draft = direct ? path : `${target}.${process.pid}.part`;
  const file = explained(() => openSync(draft, 'w'));
  try {
    try {
      for (const chunk of direct ? chunks : inBatches(chunks)) explained(() => writeFileSync(file, chunk));
    } finally {
      closeSync(file);
    }
    if (!direct) explained(() => renameSync(draft, target));
  } finally {
    if (!direct) rmSync(draft, { force: true });
  }
}
