import { delimited, type Cell } from './delimited';
import { descriptionOf, gridOf, type Listing } from './listing';
import type { Passages } from './passage';

/** PNEZD or PENZD. CAD programs read every line as a point, so there is no header. */
export function pointFile({ entries }: Listing, first: 'northing' | 'easting'): Passages {
  function* rows(): Generator<Cell[]> {
    for (const entry of entries) {
      const { northing, easting } = gridOf(entry);
      const plane = first === 'northing' ? [northing, easting] : [easting, northing];
      yield [entry.name, ...plane, entry.height, descriptionOf(entry)];
    }
  }
  return delimited(rows(), () => 4);
}
