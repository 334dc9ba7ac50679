import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solutionFigurePage } from '../../src/analysis/solution-figure';
import { readSolvedFile } from '../../src/analysis/solved-file';
import { InputError } from '../../src/formats/input-error';
import { refuse } from '../../src/formats/text/text-file-decoder';
import { damagedText, TEXT_FUZZING } from '../support/damaged-text';

// On the equator at longitude 0, up is x, east is y and north is z.
const KNOWN = [6_378_137, 0, 0];
const CSV = `time_gps,status,x_m,y_m,z_m,reason
2020-01-01T00:00:00.000,none,,,,no-ephemerides
2020-01-01T00:00:01.000,fixed,6378137.0300,0.0100,-0.0030,
2020-01-01T00:00:02.000,fixed,6378136.9600,0.0100,-0.0050,
`;
const read = (text, warn = refuse) => readSolvedFile(Buffer.from(text), 'a.csv', warn);
const cellsOf = (page) => Array.from(page.matchAll(/<td>(.*?)<\/td>/g), ([, cell]) => cell);

describe('a solved file', () => {
  it('reads the same from PowerShell, and from a spreadsheet with decimal commas', () => {
    const windows = `\uFEFF${CSV.replaceAll('\n', '\r\n')}`;
    expect(read(Buffer.from(windows, 'utf16le'))).toEqual(read(CSV));
    expect(read(windows.replaceAll(',', ';').replace(/\.(?=\d{4})/g, ','))).toEqual(read(CSV));
  });

  it('reads quoted cells, one with a line break, in chunks of any size', () => {
    const noted = Buffer.from(CSV.replace('reason', 'reason,note').replace('-0.0030,', '"-0.0030",,"kerb,\nnorth"'));
    const bytes = Array.from(noted, (byte) => Uint8Array.of(byte));
    expect(readSolvedFile(bytes, 'a.csv', refuse)).toEqual(read(CSV));
    expect(() => read(CSV.replace('-0.0030', '"-0.0030'))).toThrow(/line 3: a quotation mark/);
  });

  it('leaves out a last row that is cut off, and says so', () => {
    const warnings = [];
    expect(read(CSV.slice(0, -4), (text) => warnings.push(text)).epochs).toHaveLength(2);
    expect(warnings).toEqual(['a.csv is cut off in line 4. What came before was used.']);
  });

  it.each([
    [CSV.replace('6378137.0300', '6.38E+06'), /^a\.csv, line 3: x_m is "6\.38E\+06"/],
    [CSV.replace('2020-01-01T00:00:02.000', '1/1/20'), /line 4: "1\/1\/20" is not a time/],
    [CSV.replace('y_m', 'y'), /line 1: the column y_m is missing/],
    [CSV.split('\n').slice(0, 2).join('\n'), /no row with a position/],
    ['name,x_m,y_m,z_m\n', /not a file of solutions: it is a stations file/],
  ])('is refused with the place and cause (%#)', (text, sentence) => expect(() => read(text)).toThrow(sentence));

  it('that is damaged is refused by name, or drawn without NaN', async () => {
    const outcomes = new Set();
    const survives = (text) => {
      try {
        expect(solutionFigurePage([read(text, () => undefined)])).not.toMatch(/NaN|Infinity/);
        outcomes.add('drawn');
      } catch (error) {
        if (!(error instanceof InputError && error.message.startsWith('a.csv'))) throw error;
        outcomes.add('refused');
      }
    };
    await fc.assert(fc.property(damagedText(CSV), survives), TEXT_FUZZING);
    expect(outcomes.size).toBe(2);
  });
});

describe('figure 3', () => {
  it('gives the errors against a known position, and else the scatter about the median', () => {
    const against = cellsOf(solutionFigurePage([read(CSV)], KNOWN)).join(' ');
    expect(against).toBe('a.csv PPP-RTK, fixed 2 of 3 0.010 -0.004 -0.005 0.010 0.004 0.035 0.011 0.040');
    const page = solutionFigurePage([read(CSV)]);
    expect(cellsOf(page).slice(6, 9)).toEqual(['0.000', '0.001', '0.035']);
    expect(page).toContain('precision, not accuracy');
  });

  it('stays small for a day at 1 Hz, and keeps its one wrong fix inside the axes', () => {
    const epochs = Array.from({ length: 86_400 }, (_, time) => {
      const ecef = [KNOWN[0] + 0.02 * Math.sin(time ** 2), time === 777 ? 0.4 : 0.01 * Math.sin(time), 0];
      return { time, status: 'fixed', ecef };
    });
    const page = solutionFigurePage([{ name: 'day', ppp: false, epochs }], KNOWN);
    expect(page.length).toBeLessThan(300_000);
    expect(page).toContain('>0.4</text>');
    expect(page).not.toContain('beyond');
  });
});
