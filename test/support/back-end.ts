import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { onTestFinished } from 'vitest';
import { openBackEnd } from '../../src/app/back-end';

/** The API in this process, with no shell. A refusal is thrown with its sentence. */
export function openApi(databasePath) {
  const backEnd = openBackEnd(databasePath);
  onTestFinished(() => backEnd.close());
  const api = new Proxy(
    {},
    {
      get: (_, name) => async (input) => {
        const reply = await backEnd.call(name, input);
        if (!reply.ok) throw new Error(reply.error);
        return reply.result;
      },
    },
  );
  return api;
}

/** Sends a file as the interface does, and gives its id. */
export async function upload(api, path) {
  const bytes = readFileSync(path);
  const { id, pieceBytes } = await api.beginUpload({ name: basename(path) });
  for (let start = 0; start < bytes.length; start += pieceBytes) {
    await api.uploadPiece({ id, base64: bytes.subarray(start, start + pieceBytes).toString('base64') });
  }
  return id;
}
