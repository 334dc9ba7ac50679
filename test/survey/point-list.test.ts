import * as fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { InputError } from '../../src/formats/input-error';
import { readPointList } from '../../src/survey/point-list/read';
import { damagedText, TEXT_FUZZING } from '../support/damaged-text';
import { coordinatesOf } from '../support/jobs';

const CLEAN = 'CP1,6862035.125,652469.5,35.25,Borne église\nCP2,6862100,652400.75,,Clou\n';
const POINTS = [
  { name: 'CP1', northingM: 6862035.125, eastingM: 652469.5, heightM: 35.25, code: 'Borne église', note: '' },
  { name: 'CP2', northingM: 6862100, eastingM: 652400.75, heightM: undefined, code: 'Clou', note: '' },
];
const EUROPEAN = CLEAN.replaceAll(',', ';').replaceAll('.', ',');

let lambert;
beforeAll(async () => void (lambert = await coordinatesOf({ system: 'EPSG:2154' })));
const read = (content, choices = {}, coordinates = lambert) =>
  readPointList(Buffer.from(content), 'list.csv', { order: 'pnezd', ...choices }, coordinates);
const problemsOf = (...args) =>
  read(...args)
    .problems.map(({ text }) => text)
    .join('\n');

it.each([
  ['clean', CLEAN],
  ['a byte-order mark, CRLF and Ctrl-Z', `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}\x1a`],
  ['old Mac line ends', CLEAN.replaceAll('\n', '\r')],
  ["Excel's Unicode text", Buffer.from(`\uFEFF${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['decomposed accents', CLEAN.normalize('NFD')],
  ['semicolons and decimal commas', `sep=;\n${EUROPEAN}`],
  ['quoted decimal commas', EUROPEAN.replace(/[^;\n]+/g, '"$&"').replaceAll(';', ',')],
  ['thousands in groups', "CP1;6 862 035,125;652.469,5;35,25;Borne église\nCP2;6\u00a0862\u00a0100;652'400,75;;Clou"],
  [
    'a title, a header and empty rows',
    `Chantier 12,,,,\n\nPoint,Northing (m),Easting (m),Elev.,Description\n${CLEAN},,,,\n`,
  ],
  ['blanks around cells, and trailing separators', CLEAN.replaceAll(',', ' , ').replaceAll('\n', ',,\n')],
  [
    'a header in another order',
    'Code;Z;East;North;Name\nBorne église;35,25;652469,5;6862035,125;CP1\nClou;;652400,75;6862100;CP2',
  ],
  ['a row of totals', `${CLEAN}Total,13724135.125,1304870.25,35.25\n`],
  ['whole exponents', CLEAN.replace('652469.5', '6.524695E+05')],
  ['a comment', CLEAN.replace('\n', '\n# checked 2024\n')],
])('reads a list with %s', (_, content) => {
  expect(read(content)).toMatchObject({ points: POINTS, problems: [] });
});

it('reads columns that are lined up with blanks', () => {
  expect(read('  CP1   6862035.125   652469.5   35.25  Borne église\n').points).toMatchObject([POINTS[0]]);
});

it.each([
  ['a mistyped number', CLEAN.replace('652400.75', '6524OO.75'), 'line 2: the easting "6524OO.75" is not a number'],
  ['a bad first row', CLEAN.replace('6862035.125,652469.5', '68620x5.125,65246x.5'), 'line 1: the northing'],
  ['a missing coordinate', `${CLEAN}CP3,6862100\n`, 'line 3: the easting is missing'],
  ['a repeated name', CLEAN.replace('CP2', 'cp1'), 'line 2: the name cp1 is already on line 1'],
  ['no name', CLEAN.replace('CP2', ''), 'line 2: the point has no name'],
  ['digits lost in a spreadsheet', CLEAN.replace('6862100', '6.86E+06'), 'line 2: the northing 6.86E+06 has lost'],
  ['commas for both purposes', 'CP1,6862035,125,652469,5,35,25,Borne', 'both the separator and the decimal mark'],
  ['two decimal marks', EUROPEAN.replace('652400,75', '652400.75'), 'line 2: the easting "652400.75" does not have'],
  ['commas that may be thousands', 'A;1,000;2,000;10,000', 'Choose the decimal mark'],
  ['a mark for no height', CLEAN.replace(',,Clou', ',-99999,Clou'), 'line 2: -99999 cannot be a height'],
  [
    'a header in feet',
    `Point,Northing (ft),Easting (ft),Z,D\n${CLEAN}`,
    'is in "ft" by its header, but the job is in metres',
  ],
  ['latitudes', 'name,latitude,longitude\nA,48.85,2.35', 'has latitudes and longitudes'],
  [
    'a quote that takes in a point',
    'A,6862035,652469,1,"6 pipe\nB,6862036,652470,1,8 pipe"',
    'line 1: a quotation mark',
  ],
  ['no points', 'Point,Northing,Easting\n', 'has no row with a name'],
])('names the cause in a list with %s', (_, content, words) => {
  expect(problemsOf(content)).toContain(words);
});

it('asks for a code page that it cannot tell, and then reads it', () => {
  const cyrillic = Buffer.concat([Buffer.from('A,6862035,652469,1,'), Buffer.from([0xd0, 0xe5, 0xef, 0xe5, 0xf0])]);
  expect(problemsOf(cyrillic)).toContain('Choose its encoding');
  expect(read(cyrillic, { encoding: 'windows-1251' }).points[0].code).toBe('Репер');
});

it('refuses a workbook, an empty file and an unclosed quote', () => {
  expect(() => read('PK\x03\x04\0\0')).toThrow('Save the list as CSV');
  expect(() => read('\r\n')).toThrow('list.csv is empty');
  expect(() => read(CLEAN.replace('Clou', '"Clou'))).toThrow('line 2: a quotation mark');
});

it('warns of swapped coordinates, and of others that are far away', () => {
  expect(read(CLEAN).warnings).toEqual([]);
  expect(read(CLEAN, { order: 'penzd' }).warnings.join()).toContain('seem to be swapped');
  expect(read('A,5000,1000,10').warnings.join()).toContain(
    'Point A is far outside the area of RGF93 v1 / Lambert-93. Check',
  );
});

it("takes lengths in the job's unit", async () => {
  const { points } = read('A,3937,7874,39.37', {}, await coordinatesOf({ system: 'EPSG:2263' }));
  expect(points).toMatchObject([
    { northingM: expect.closeTo(1200, 9), eastingM: expect.closeTo(2400, 9), heightM: expect.closeTo(12, 9) },
  ]);
});

it('refuses a damaged list in words, or gives points that are numbers', async () => {
  const outcomes = new Set();
  const survives = (text) => {
    try {
      const { points, problems } = read(text);
      const numbers = points.flatMap(({ northingM, eastingM, heightM = 0 }) => [northingM, eastingM, heightM]);
      expect(numbers.every(Number.isFinite)).toBe(true);
      outcomes.add(problems.length === 0);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  };
  const lists = [CLEAN, `Point;Northing;Easting;Height;Code\n${EUROPEAN}`].map(damagedText);
  await fc.assert(fc.property(fc.oneof(...lists), survives), TEXT_FUZZING);
  expect(outcomes).toEqual(new Set([true, false]));
});
