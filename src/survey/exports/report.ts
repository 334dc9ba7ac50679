// One page of HTML with no scripts and no links, to read or print anywhere.
import { Markup, markup } from '../../formats/markup';
import { RAD_PER_DEG, toGeodetic } from '../../gnss/geodesy';
import { formatGpsTime } from '../../gnss/time';
import { precisionOf } from '../point';
import { purposeWords } from '../point-flags';
import { precisionFigures } from '../small-lengths';
import { fixed, type Entry, type Listing, type Review } from './listing';
import { toleranceWords, utcText } from './words';

type Reviewed = Entry & { readonly review: Review };
type Content = string | number | Markup | undefined;
type Column<Row> = readonly [title: string, cell: (row: Row) => Content, style?: 'number'];

const STYLE = new Markup(`
@page { size: A4 landscape; margin: 12mm; }
body { max-width: 273mm; margin: 1.5rem auto; font: 9.5pt/1.35 system-ui, sans-serif; color: #000; background: #fff; font-variant-numeric: tabular-nums; }
@media print { body { margin: 0; } }
h1 { margin: 0; font-size: 17pt; }
h2 { margin: 1.3em 0 0.2em; font-size: 12pt; break-after: avoid; }
p { margin: 0.3em 0; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.15em 1.2em; }
dt { font-weight: 600; }
dd { margin: 0; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 0.2em 0.45em; border-bottom: 1px solid #bbb; text-align: left; vertical-align: top; }
th { border-bottom: 1.5px solid #000; vertical-align: bottom; }
td { white-space: pre-wrap; overflow-wrap: break-word; max-width: 90mm; }
td:first-child { min-width: 24mm; }
tr { break-inside: avoid; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.warning { padding: 0.3em 0.6em; border: 2px solid #b00016; font-weight: 600; }
strong { color: #b00016; }
`);

function table<Row>(
  title: string,
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  note?: string,
): Markup | false {
  const line = (row: Row): Markup => markup`
<tr>${columns.map(([, cell, style]) => markup`<td class="${style}">${cell(row) ?? '–'}</td>`)}</tr>`;
  return (
    rows.length > 0 &&
    markup`
<h2>${title}</h2>${note && markup`<p>${note}</p>`}
<table><thead><tr>${columns.map(([heading, , style]) => markup`<th class="${style}">${heading.replace('US ft', 'US\u00a0ft')}</th>`)}</tr></thead>
<tbody>${rows.map(line)}
</tbody></table>`
  );
}

const length = (value: number | undefined): Content => (value === undefined ? undefined : fixed(value, 3));
const signed = (value: number | undefined): Content =>
  value === undefined ? undefined : fixed(value, 3).replace(/^(?=[\d.]*[1-9])/, '+');
const alarm = (text: string): Markup => markup`<strong>${text}</strong>`;

function placeColumns({ coordinates: { settings, axes, unit } }: Listing): Column<Entry>[] {
  const angle = ({ place }: Entry, which: 'latitudeRad' | 'longitudeRad'): Content =>
    place.ok ? fixed(toGeodetic(place.ecef)[which] / RAD_PER_DEG, 8) : undefined;
  const plane: Column<Entry>[] = settings.system
    ? [
        [`${axes.northing} (${unit.symbol})`, ({ grid }) => (grid.ok ? length(grid.northing) : undefined), 'number'],
        [`${axes.easting} (${unit.symbol})`, ({ grid }) => (grid.ok ? length(grid.easting) : undefined), 'number'],
      ]
    : [
        ['Latitude (°)', (entry) => angle(entry, 'latitudeRad'), 'number'],
        ['Longitude (°)', (entry) => angle(entry, 'longitudeRad'), 'number'],
      ];
  return [
    ['Point', ({ name }) => name],
    ['Code and note', ({ code, note }) => [code, note].filter(Boolean).join('\n')],
    ...plane,
    [`Height (${unit.symbol})`, ({ height }) => length(height), 'number'],
  ];
}

function pointsTable(listing: Listing, measured: readonly Reviewed[]): Markup | false {
  const { coordinates } = listing;
  return table<Reviewed>('Measured points', measured, [
    ...placeColumns(listing),
    ['Fix', ({ marks }) => (marks.length > 0 ? alarm(marks.join('\n')) : 'Fixed')],
    [
      `1σ H / V (${coordinates.unit.small.symbol})`,
      ({ review }) => precisionFigures(precisionOf(review.point), coordinates.unit),
      'number',
    ],
    ['Epochs', ({ review }) => review.point.measurement.epochs, 'number'],
    [
      `Pole (${coordinates.unit.symbol})`,
      ({ review }) => length(coordinates.inUnit(review.point.poleHeightM)),
      'number',
    ],
    ['GPS time', ({ review }) => formatGpsTime(review.point.measurement.from).slice(0, 16).replace('T', ' '), 'number'],
    [
      'Remarks',
      ({ review: { point, flags, edits } }) => {
        const remarks = [
          point.purpose && purposeWords(point.purpose),
          point.reoccupations && `Mean of ${point.reoccupations.length + 1} occupations`,
          point.asMeasured && 'Reprocessed',
          edits.some(({ field }) => !point.asMeasured || field !== 'reprocessed') && 'Edited',
        ];
        return markup`${flags.map(({ word }) => alarm(`${word}. `))}${remarks.filter(Boolean).join('. ')}`;
      },
    ],
  ]);
}

function checksTable({ coordinates }: Listing, measured: readonly Reviewed[]): Markup | false {
  const shots = measured.flatMap(({ name, review: { point, verdict } }) =>
    point.purpose ? [{ name, purpose: point.purpose, verdict }] : [],
  );
  const { symbol } = coordinates.unit;
  const inUnit = (valueM: number | undefined): number | undefined =>
    valueM === undefined ? undefined : coordinates.inUnit(valueM);
  return table(
    'Checks, stake-outs and re-occupations',
    shots,
    [
      ['Point', ({ name }) => name],
      [
        'Purpose',
        ({ purpose, verdict }) =>
          `${purposeWords(purpose)}${verdict?.line ? `, at station ${length(inUnit(verdict.line.stationM))} and offset ${signed(inUnit(verdict.line.offsetM))}` : ''}`,
      ],
      [
        `Δ ${coordinates.axes.northing.toLowerCase()} (${symbol})`,
        ({ verdict }) => signed(inUnit(verdict?.northM)),
        'number',
      ],
      [
        `Δ ${coordinates.axes.easting.toLowerCase()} (${symbol})`,
        ({ verdict }) => signed(inUnit(verdict?.eastM)),
        'number',
      ],
      [`Across (${symbol})`, ({ verdict }) => length(inUnit(verdict?.horizontalM)), 'number'],
      [`Δ height (${symbol})`, ({ verdict }) => signed(inUnit(verdict?.upM)), 'number'],
      [
        'Result',
        ({ verdict }) =>
          verdict?.ok ? 'Within tolerance' : alarm(verdict ? 'OUT OF TOLERANCE' : 'Cannot be compared'),
      ],
    ],
    'Measured less intended, with all edits applied. A positive difference in height is a cut.',
  );
}

function calibrationTable({ coordinates }: Listing): Markup | false {
  const { calibration: site } = coordinates.settings;
  if (!site) return false;
  const inUnit = (valueM: number | undefined): Content =>
    valueM === undefined ? 'not used' : signed(coordinates.inUnit(valueM));
  const { symbol } = coordinates.unit;
  const summary = `Scale ${site.scale.toFixed(8)}, rotation ${(site.rotationRad / RAD_PER_DEG).toFixed(6)}°, shift ${inUnit(site.shiftNorthM)} north, ${inUnit(site.shiftEastM)} east and ${inUnit(site.shiftHeightM)} up (${symbol}), slope ${(site.slopeNorth * 1e6).toFixed(1)} ppm north and ${(site.slopeEast * 1e6).toFixed(1)} ppm east. Residuals are control less calibrated.`;
  return table(
    'Site calibration',
    site.pairs,
    [
      ['Control', ({ name }) => name],
      [`North (${symbol})`, ({ residualNorthM }) => inUnit(residualNorthM), 'number'],
      [`East (${symbol})`, ({ residualEastM }) => inUnit(residualEastM), 'number'],
      [`Height (${symbol})`, ({ residualHeightM }) => inUnit(residualHeightM), 'number'],
    ],
    summary,
  );
}

function summary({ coordinates, statement, entries }: Listing, measured: readonly Reviewed[]): Markup {
  const { settings, systemName, unit, heightKind } = coordinates;
  const distinct = (values: readonly string[]): string => [...new Set(values)].join('; ');
  const middle = measured.find(({ grid }) => grid.ok);
  const factors = middle?.place.ok ? coordinates.factorsAt(middle.place.ecef) : undefined;
  const flagged = measured.filter(({ review }) => review.flags.length > 0).length;
  const facts = {
    'Coordinate system': systemName,
    Unit: unit.name,
    Heights: `${heightKind}. ${statement.heights}`,
    'Frame of the corrections': statement.frame,
    Transformation: statement.transformation.join(' '),
    'Combined scale factor': factors?.ok && `${factors.combinedScale.toFixed(8)} at ${middle?.name}`,
    Corrections: distinct(measured.map(({ review }) => review.point.measurement.corrections)),
    Antenna: distinct(
      measured.map(({ review }) => review.point.antenna?.name ?? 'none, so heights include its offset'),
    ),
    Tolerances: toleranceWords(settings.tolerances, unit),
    Points: `${measured.length} measured, ${flagged} of them flagged; ${entries.length - measured.length} control or design`,
  };
  const refusals = settings.system
    ? measured.flatMap(({ grid }) => (grid.ok ? [] : [`Some points have no coordinates. ${grid.why}`]))
    : [];
  const simulated = measured.some(({ marks }) => marks.includes('SIMULATED'))
    ? ['SIMULATED DATA. Points marked so were not measured on the ground.']
    : [];
  return markup`${[...new Set([...simulated, ...refusals, ...statement.warnings])].map((text) => markup`<p class="warning">${text}</p>`)}
<dl>${Object.entries(facts).map(([name, value]) => value && markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
}

export function report(listing: Listing): string {
  const { job, entries, release, unixMs } = listing;
  const measured = entries.filter((entry): entry is Reviewed => entry.review !== undefined);
  const flags = measured.flatMap(({ name, review }) => review.flags.map((flag) => ({ name, ...flag })));
  const edits = [
    ...listing.edits.map((edit) => ({ name: 'The job', ...edit })),
    ...measured.flatMap(({ name, review }) => review.edits.map((edit) => ({ name, ...edit }))),
  ].sort((a, b) => a.unixMs - b.unixMs);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${job}: survey report</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${job}</h1>
<p>Survey report, made ${utcText(unixMs)} by Trigpoint ${release}</p>
${summary(listing, measured)}
${table('Out of tolerance', flags, [
  ['Point', ({ name }) => name],
  ['Flag', ({ word }) => alarm(word)],
  ['Why', ({ why }) => why],
])}
${pointsTable(listing, measured)}
${checksTable(listing, measured)}
${calibrationTable(listing)}
${table(
  'Control and design points',
  entries.filter(({ review }) => !review),
  [...placeColumns(listing), ['Kind', ({ kind }) => kind]],
)}
${table('Edits', edits, [
  ['When', (edit) => utcText(edit.unixMs)],
  ['Of', ({ name }) => name],
  ['Change', ({ text }) => text],
])}
</body>
</html>
`.text;
}
