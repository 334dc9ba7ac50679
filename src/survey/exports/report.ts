// One page of HTML with no scripts and no links, to read or print anywhere.
import { Markup, markup } from '../../formats/markup';
import { RAD_PER_DEG, toGeodetic } from '../../gnss/geodesy';
import { formatGpsTime } from '../../gnss/time';
import type { CalibrationPair } from '../coordinates/site-transform';
import { precisionOf } from '../point';
import { purposeWords, type Flag } from '../point-flags';
import type { Purpose } from '../purpose';
import { precisionFigures } from '../small-lengths';
import type { Verdict } from '../stake-out';
import { fixed, type Edit, type Entry, type Listing, type Review } from './listing';
import type { Passages } from './passage';
import { Summary } from './report-summary';
import { Table, type Column, type Content } from './report-table';
import { utcText } from './words';

type Reviewed = Entry & { readonly review: Review };
type Named<Row> = Row & { readonly name: string };
type Shot = Named<{ readonly purpose: Purpose; readonly verdict?: Verdict }>;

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

const SECTIONS = { head: 0, flags: 1, measured: 2, checks: 3, calibration: 4, known: 5, edits: 6, tail: 7 };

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

function pointsTable(listing: Listing): Table<Reviewed> {
  const { coordinates } = listing;
  return new Table<Reviewed>(SECTIONS.measured, 'Measured points', [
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

function checksTable({ coordinates }: Listing): Table<Shot> {
  const { symbol } = coordinates.unit;
  const inUnit = (valueM: number | undefined): number | undefined =>
    valueM === undefined ? undefined : coordinates.inUnit(valueM);
  return new Table<Shot>(
    SECTIONS.checks,
    'Checks, stake-outs and re-occupations',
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

function* calibrationTable({ coordinates }: Listing): Passages {
  const { calibration: site } = coordinates.settings;
  if (!site) return;
  const inUnit = (valueM: number | undefined): Content =>
    valueM === undefined ? 'not used' : signed(coordinates.inUnit(valueM));
  const { symbol } = coordinates.unit;
  const summary = `Scale ${site.scale.toFixed(8)}, rotation ${(site.rotationRad / RAD_PER_DEG).toFixed(6)}°, shift ${inUnit(site.shiftNorthM)} north, ${inUnit(site.shiftEastM)} east and ${inUnit(site.shiftHeightM)} up (${symbol}), slope ${(site.slopeNorth * 1e6).toFixed(1)} ppm north and ${(site.slopeEast * 1e6).toFixed(1)} ppm east. Residuals are control less calibrated.`;
  const table = new Table<CalibrationPair>(
    SECTIONS.calibration,
    'Site calibration',
    [
      ['Control', ({ name }) => name],
      [`North (${symbol})`, ({ residualNorthM }) => inUnit(residualNorthM), 'number'],
      [`East (${symbol})`, ({ residualEastM }) => inUnit(residualEastM), 'number'],
      [`Height (${symbol})`, ({ residualHeightM }) => inUnit(residualHeightM), 'number'],
    ],
    summary,
  );
  yield* table.add(...site.pairs);
  yield* table.end();
}

export function* report(listing: Listing): Passages {
  const flags = new Table<Named<Flag>>(SECTIONS.flags, 'Out of tolerance', [
    ['Point', ({ name }) => name],
    ['Flag', ({ word }) => alarm(word)],
    ['Why', ({ why }) => why],
  ]);
  const [measured, checks] = [pointsTable(listing), checksTable(listing)];
  const known = new Table<Entry>(SECTIONS.known, 'Control and design points', [
    ...placeColumns(listing),
    ['Kind', ({ kind }) => kind],
  ]);
  const history = new Table<Named<Edit>>(SECTIONS.edits, 'Edits', [
    ['When', (edit) => utcText(edit.unixMs)],
    ['Of', ({ name }) => name],
    ['Change', ({ text }) => text],
  ]);
  const edits = listing.edits.map((edit) => ({ name: 'The job', ...edit }));
  const summary = new Summary(listing);

  for (const entry of listing.entries) {
    const { name, review } = entry;
    summary.add(entry);
    if (!review) {
      yield* known.add(entry);
      continue;
    }
    yield* flags.add(...review.flags.map((flag) => ({ name, ...flag })));
    yield* measured.add({ ...entry, review });
    if (review.point.purpose) yield* checks.add({ name, purpose: review.point.purpose, verdict: review.verdict });
    edits.push(...review.edits.map((edit) => ({ name, ...edit })));
  }
  for (const edit of edits.sort((a, b) => a.unixMs - b.unixMs)) yield* history.add(edit);
  for (const table of [flags, measured, checks, known, history]) yield* table.end();
  yield* calibrationTable(listing);
  yield [SECTIONS.head, head(listing, summary.markup()).text];
  yield [SECTIONS.tail, '</body>\n</html>\n'];
}

const head = ({ job, release, unixMs }: Listing, summary: Markup): Markup => markup`<!doctype html>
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
${summary}
`;
