import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { JobCoordinates } from '../../../src/survey/coordinates/job-coordinates';
import { statementOf } from '../../../src/survey/coordinates/statement';
import { fullCsv } from '../../../src/survey/exports/csv';
import { measuredEntry } from '../../../src/survey/exports/listing';
import { DEFAULT_JOB_SETTINGS } from '../../../src/survey/job';
import { antennaWith, pointWith, positionAt } from '../../support/points';

const coordinates = new JobCoordinates(DEFAULT_JOB_SETTINGS);
const pointsCsv = (points) =>
  [
    ...fullCsv({
      coordinates,
      statement: statementOf(coordinates),
      entries: points.map((point) => measuredEntry({ point, flags: [], edits: [] }, coordinates)),
    }),
  ]
    .sort(([a], [b]) => a - b)
    .map(([, text]) => text)
    .join('');
const rowOf = (point) => parse(pointsCsv([point]), { columns: true, bom: true })[0];

it('writes the mark, and says what kind of height it has and in which frame', () => {
  const point = pointWith(
    { code: 'KERB', poleHeightM: 1.8, antenna: antennaWith(0.07) },
    { position: positionAt({ up: -5 }) },
  );
  expect(pointsCsv([point]).split('\r\n')).toEqual([
    'name,code,note,latitude_deg,longitude_deg,height_m,height_kind,frame,x_m,y_m,z_m,sd_e_m,sd_n_m,sd_u_m,status,' +
      'epochs,pole_height_m,antenna,antenna_offset_m,start_gps,end_gps,corrections,simulated,session_id,point_id,' +
      'northing,easting,height,unit,system,ellipsoidal_height_m,kind,purpose,difference_n_m,difference_e_m,' +
      'difference_u_m,flags,edits,refusal',
    'P1,KERB,,0.000000000,0.000000000,-6.8700,ellipsoidal,as the corrections,6378130.1300,0.0000,0.0000,0.0030,' +
      '0.0040,0.0100,fixed,5,1.8000,TEST NONE,0.0700,2024-03-13T12:00:00.000,2024-03-13T12:00:04.000,' +
      'ntrip://caster.example.org:2101/NET,no,the-session,the-point,,,-6.8700,metres,No coordinate system,-6.8700,' +
      'measured,,,,,,,The job has no coordinate system. Choose one on the Job screen.',
    '',
  ]);
});

it('marks simulated points', () => {
  expect(rowOf(pointWith({}, { simulated: true }))).toMatchObject({ simulated: 'yes', frame: 'simulated' });
});

it.each(['a,b', 'the "old" peg', 'two\nlines', 'a;=1+1', '<b>&', 'Ó Dálaigh 基準点', '007'])(
  'keeps the text %j',
  (text) => {
    expect(rowOf(pointWith({ name: text, code: text, note: text }))).toMatchObject({
      name: text,
      code: text,
      note: text,
    });
  },
);

it.each(['=1+1', '+A1', '-A1', '@SUM(A1)'])('keeps a spreadsheet from running %s', (text) => {
  const safe = `'${text}`;
  const point = pointWith({ name: text, code: text, note: text, antenna: { ...antennaWith(0), name: text } });
  expect(rowOf(point)).toMatchObject({ name: safe, code: safe, note: safe, antenna: safe });
});

it('tells Excel that accents are UTF-8', () => {
  expect(pointsCsv([pointWith({ note: 'é' })]).startsWith('\uFEFFname,')).toBe(true);
});
