import { createSecureContext, type SecureContextOptions } from 'node:tls';
import { InputError } from '../../formats/input-error';
import { readWhole } from '../files';

const MOST_PEM_BYTES = 2 ** 20;

/** Reads a certificate chain and its key, and tries them, so that a wrong pair is refused at the start. */
export function readCertificate(certificatePath: string, keyPath: string): SecureContextOptions {
  const [cert, key] = [certificatePath, keyPath].map((path) => Buffer.from(readWhole(path, MOST_PEM_BYTES)));
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      `${certificatePath} and ${keyPath} are not a certificate and its unencrypted key, in PEM (${code ?? message}).`,
    );
  }
  return { cert, key };
}
