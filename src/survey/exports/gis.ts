// GeoJSON (RFC 7946) and KML 2.2. Both are in WGS 84, and carry the job's own coordinates as attributes.
import { escaped, markup, type Markup } from '../../formats/markup';
import { precisionOf } from '../point';
import { descriptionOf, fixed, worldOf, type Entry, type Listing } from './listing';
import type { Passages } from './passage';

const rounded = (value: number | undefined, decimals = 4): number | null =>
  value === undefined ? null : Number(fixed(value, decimals));

function attributesOf(
  entry: Entry,
  { coordinates, statement }: Listing,
): Record<string, string | number | boolean | null> {
  const { code, note, kind, grid, height, marks, review } = entry;
  const measurement = review?.point.measurement;
  const sdM = review && precisionOf(review.point);
  return {
    code,
    note,
    kind,
    status: measurement?.status ?? 'given',
    simulated: marks.includes('SIMULATED'),
    northing: rounded(grid.ok ? grid.northing : undefined),
    easting: rounded(grid.ok ? grid.easting : undefined),
    height: rounded(height),
    unit: coordinates.unit.name,
    height_kind: coordinates.heightKind,
    system: coordinates.systemName,
    frame: statement.frame,
    sd_horizontal_m: rounded(sdM && Math.hypot(sdM.east, sdM.north)),
    sd_vertical_m: rounded(sdM?.up),
    flags: review?.flags.map(({ word }) => word).join('; ') ?? '',
  };
}

/** The format defines the third coordinate as the ellipsoidal height in metres, whatever the job's heights are. */
export function* geoJson(listing: Listing): Passages {
  const description = `Geometry in WGS 84, with ellipsoidal heights in metres. Properties in ${listing.coordinates.description}.`;
  const head = JSON.stringify({ type: 'FeatureCollection', name: listing.job, description });
  yield [0, `${head.slice(0, -1)},"features":[\n`];
  let separator = '';
  for (const entry of listing.entries) {
    const { longitudeDeg, latitudeDeg, ellipsoidalHeightM } = worldOf(entry, listing.coordinates);
    const heights = entry.review || entry.height !== undefined ? [rounded(ellipsoidalHeightM)] : [];
    const feature = JSON.stringify({
      type: 'Feature',
      geometry: { type: 'Point', coordinates: [rounded(longitudeDeg, 9), rounded(latitudeDeg, 9), ...heights] },
      properties: { name: entry.name, ...attributesOf(entry, listing), ellipsoidal_height_m: heights.at(0) ?? null },
    });
    yield [0, separator + feature];
    separator = ',\n';
  }
  yield [0, '\n]}\n'];
}

/** Viewers show a description as HTML, so it is escaped for that too. */
function placemark(entry: Entry, listing: Listing): Markup {
  const { longitudeDeg, latitudeDeg } = worldOf(entry, listing.coordinates);
  const data = Object.entries(attributesOf(entry, listing)).map(
    ([name, value]) =>
      value !== null &&
      markup`
        <Data name="${name}"><value>${String(value)}</value></Data>`,
  );
  return markup`
    <Placemark>
      <name>${entry.name}</name>
      <description>${descriptionOf(entry).replace(/[<&]/g, escaped)}</description>${
        entry.marks.length > 0 &&
        markup`
      <styleUrl>#marked</styleUrl>`
      }
      <ExtendedData>${data}
      </ExtendedData>
      <Point><coordinates>${fixed(longitudeDeg, 9)},${fixed(latitudeDeg, 9)}</coordinates></Point>
    </Placemark>`;
}

/** Points lie on the viewer's terrain: KML's altitudes are above its own geoid, which is not the job's. */
export function* kml(listing: Listing): Passages {
  const head = markup`<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2">
  <Document>
    <name>${listing.job}</name>
    <description>${listing.coordinates.description.replace(/[<&]/g, escaped)}</description>
    <Style id="marked"><IconStyle><color>ff0000ff</color></IconStyle></Style>`;
  yield [0, head.text];
  for (const entry of listing.entries) yield [0, placemark(entry, listing).text];
  yield [0, '\n  </Document>\n</kml>\n'];
}
