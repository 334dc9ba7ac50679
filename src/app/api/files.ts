import { z } from 'zod';
import { id, text } from './fields';
import { procedure } from './procedure';

/** In base 64 this stays within the size of one call. */
const PIECE_BYTES = 3 << 17;

export const fileProcedures = {
  /** Gives the id by which other calls name the file. */
  beginUpload: procedure(z.object({ name: text('The file name', 255) }), ({ files }, { name }) => ({
    id: files.reserve(name).id,
    pieceBytes: PIECE_BYTES,
  })),

  uploadPiece: procedure(z.object({ id, base64: z.base64().max((PIECE_BYTES / 3) * 4) }), ({ files }, { id, base64 }) =>
    files.append(id, Buffer.from(base64, 'base64')),
  ),

  /** Empty at the end of the file. */
  downloadPiece: procedure(z.object({ id, offset: z.int().min(0) }), async ({ files }, { id, offset }) =>
    (await files.read(id, offset, PIECE_BYTES)).toString('base64'),
  ),

  releaseFiles: procedure(z.object({ ids: z.array(id).max(1000) }), async ({ files }, { ids }) => {
    for (const each of ids) await files.release(each);
  }),
};
