// Small files that a connection keeps whole, so that they are chosen once and may then be moved or deleted.
import { z } from 'zod';
import { BlqDecoder } from '../formats/blq';
import { GridDecoder } from '../formats/cssr/grid';
import type { Decoder } from '../formats/decoder';
import type { RoverProducts } from '../rover/settings';
import { text } from './api/fields';

/** In base 64, two of these fit into one call. */
const MOST_BYTES = 360_000;

const keptFile = z.object({
  name: text('The file name', 255),
  base64: z
    .base64()
    .max((MOST_BYTES / 3) * 4, `That file is over ${MOST_BYTES / 1000} kB, so it is not one of CLAS's.`),
});

export const profileFiles = z.object({ clasGrid: keptFile.optional(), oceanLoading: keptFile.optional() });
export type ProfileFiles = z.infer<typeof profileFiles>;

const decoded = <Value>(decoder: Decoder<Value>, base64: string): Value[] => [
  ...decoder.push(Buffer.from(base64, 'base64')),
  ...decoder.end(),
];

/** Throws an `InputError` that names a file which cannot be read. */
export const productsOf = ({ clasGrid, oceanLoading }: ProfileFiles): Partial<RoverProducts> => ({
  ...(clasGrid && { clasGrid: decoded(new GridDecoder(clasGrid.name), clasGrid.base64) }),
  ...(oceanLoading && { loading: decoded(new BlqDecoder(oceanLoading.name), oceanLoading.base64) }),
});
