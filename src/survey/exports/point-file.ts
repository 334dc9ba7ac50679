import { delimited } from './delimited';
import { descriptionOf, gridOf, type Listing } from './listing';

/** PNEZD or PENZD. CAD programs read every line as a point, so there is no header. */
export function pointFile({ entries }: Listing, first: 'northing' | 'easting'): string {
  const rows = entries.map((entry) => {
    const { northing, easting } = gridOf(entry);
    const plane = first === 'northing' ? [northing, easting] : [easting, northing];
    return [entry.name, ...plane, entry.height, descriptionOf(entry)];
  });
  return delimited(rows, () => 4);
}
