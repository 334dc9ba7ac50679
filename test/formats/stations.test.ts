import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readStations } from '../../src/formats/stations';
import { bytesOf } from '../support/text-files';

const read = (input) => readStations(bytesOf(input), 'file');
const HEADER = 'name,x_m,y_m,z_m';
const PLACE = '4201792.295,177945.238,4779286.685';
const clean = `${HEADER}\nCréteil,${PLACE}\n`;
const station = { name: 'Créteil', markerEcef: [4201792.295, 177945.238, 4779286.685] };

describe('the stations file', () => {
  it.each([
    ['clean', clean],
    ['with a byte-order mark and CRLF', `\ufeff${clean.replaceAll('\n', '\r\n')}`],
    ['in Latin-1', Buffer.from(clean, 'latin1')],
    ['as UTF-16 with tabs', Buffer.from(`\ufeff${clean.replaceAll(',', '\t')}`, 'utf16le')],
    ['with semicolons and decimal commas', clean.replaceAll(',', ';').replaceAll('.', ',')],
    ['with a title, comments and empty rows', `My "net\n\n${clean},,,\n# OLD,1,2,3\n`],
    [
      'with other headings and units',
      'Z (m),Note,Name,X (m),Y (m)\n"4,779,286.685",a,Créteil,4201792.295 m,177945.238',
    ],
  ])('is read %s', (_, input) => expect(read(input)).toEqual([station]));

  it('keeps the optional columns, and tells a height of zero from none', () => {
    const rows = `A,${PLACE},TRM55971.00     NONE,0,tcp://localhost:1\nB,${PLACE},,,`;
    const [a, b] = read(`${HEADER},antenna,antenna_height_m,source\n${rows}`);
    expect(a).toMatchObject({ antennaType: 'TRM55971.00     NONE', antennaHeightM: 0, source: 'tcp://localhost:1' });
    expect(b).toEqual({ ...station, name: 'B' });
  });

  it.each([
    [`${clean}B,1,,3`, 'file, line 3: station B has no coordinate y_m.'],
    [`${clean}B,48.8,2.4,120`, /line 3: station B is not on the Earth's surface/],
    [`${clean}B,4.20E+06,177945.238,4779286.685`, /line 3: station B has "4.20E\+06" for x_m/],
    [`${clean}B,${PLACE.replaceAll('.', ',')}`, /line 3: the row has more values/],
    [`${clean}CRÉTEIL,${PLACE}`, /line 3: station CRÉTEIL is listed twice/],
    [`${clean}"B\nC",${PLACE}`, /line 4: the name "B\\nC" has a line break/],
    [`${clean}"B,${PLACE}`, /line 3: a quotation mark/],
    [Buffer.from(`${HEADER}\n\xcc\xee\xf1\xea\xe2\xe0,${PLACE}`, 'latin1'), /line 2: .* save the file as UTF-8/],
    ['name,x_m,y_m\nA,1,2', /line 1: the column z_m is missing/],
    [zipSync({ a: Buffer.from(clean) }, { level: 0 }), /it is a workbook or a zip archive/],
    [HEADER, 'file has a header but lists no station.'],
    ['name,lat,lon\nA,1,2', /^file is not a stations file \(CSV with the columns name,x_m,y_m,z_m\)/],
  ])('is refused with its cause (%#)', (input, message) => expect(() => read(input)).toThrow(message));
});
