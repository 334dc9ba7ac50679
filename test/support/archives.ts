import { execSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from './programs';

/** Writes files, given as `{ name: content }`, into a new folder, and gives their paths. */
export function savedFiles(files, folder = temporaryFolder()) {
  return Object.entries(files).map(([name, content]) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  });
}

/** What a shell command prints in a folder of these files. */
export function archivedBy(command, files) {
  const cwd = join(temporaryFolder(), 'files');
  savedFiles(files, cwd);
  return execSync(command, { cwd, maxBuffer: 2 ** 26 });
}

/** A RINEX 2 observation file with only the epochs from one count up to another. */
export function someEpochs(bytes, from, to) {
  const [header, ...epochs] = bytes.toString('latin1').split(/^(?= \d\d(?: [ \d]\d){5}\.\d{7})/m);
  return Buffer.from(header + epochs.slice(from, to).join(''), 'latin1');
}
