import { describe, expect, it } from 'vitest';
import { formatGpsTime } from '../../../src/gnss/time';
import { someEpochs } from '../../support/archives';
import { convbin, obsRecords } from '../../support/convbin';
import { itNeeds } from '../../support/needs';
import { storedBytes, labelled, lines, readGnss } from '../../support/text-files';

const fields = (...values) =>
  values
    .map((field) => [field].flat())
    .map(([value, flag = ' ']) => `${(value?.toFixed(3) ?? '').padStart(14)}${flag} `)
    .join('');
const header = (version, system, ...rows) => [
  labelled(`     ${version}           OBSERVATION DATA    ${system}`, 'RINEX VERSION / TYPE'),
  ...rows,
  labelled('', 'END OF HEADER'),
];
const types2 = (...types) =>
  labelled([types.length, ...types].map((item) => String(item).padStart(6)).join(''), '# / TYPES OF OBSERV');
const types3 = (system, ...types) =>
  labelled(`${system}${String(types.length).padStart(5)} ${types.join(' ')}`, 'SYS / # / OBS TYPES');
const epoch2 = (second, satellites, flag = 0) =>
  ` 21  3 19 12  0${second.toFixed(7).padStart(11)}  ${flag}${String(satellites.length / 3).padStart(3)}${satellites}`;
const epoch3 = (second, count, flag = 0) =>
  `> 2021 03 19 12 00${second.toFixed(7).padStart(11)}  ${flag}${String(count).padStart(3)}`;
const signalsOf = (text) => readGnss(text).epochs.flatMap((epoch) => epoch.satellites.map(({ signals }) => signals));
const secondsOf = ({ epochs }) => epochs.map(({ time }) => time % 60);
const signal = (code, values) => ({ code, lostLock: false, halfCycleUnresolved: false, ...values });

describe('RINEX 2 observations', () => {
  const both = header('2.11', 'M', types2('C1', 'P1', 'L1', 'P2', 'C2', 'L2'));

  it('gives each phase to the code that it belongs to', () => {
    const record = [fields(1, 2, 3, 4, 5), fields(6)];
    expect(signalsOf(lines(both, epoch2(0, ' 05R 7'), record, record))).toEqual([
      [
        signal('1C', { pseudorangeM: 1, phaseCycles: 3 }),
        signal('1W', { pseudorangeM: 2 }),
        signal('2W', { pseudorangeM: 4, phaseCycles: 6 }),
        signal('2X', { pseudorangeM: 5 }),
      ],
      [
        signal('1C', { pseudorangeM: 1, phaseCycles: 3 }),
        signal('1P', { pseudorangeM: 2 }),
        signal('2P', { pseudorangeM: 4, phaseCycles: 6 }),
        signal('2C', { pseudorangeM: 5 }),
      ],
    ]);
  });

  it('gives L2 to C2 until the satellite shows P2, and keeps it there when P2 drops out', () => {
    const epochs = [null, 4, null].flatMap((p2, at) => [epoch2(at, 'G05'), fields(1, null, 3, p2, 5), fields(6)]);
    const owners = signalsOf(lines(both, epochs)).map((signals) => signals.find((s) => s.phaseCycles === 6).code);
    expect(owners).toEqual(['2X', '2W', '2W']);
  });

  // RINEX 2.11, table A2: bit 1 is the opposite of the wavelength factor, and bit 2 is anti-spoofing.
  it('combines the wavelength factors with the loss-of-lock flag', () => {
    const factors = ['     1     2', '     1     1     1   G 9'].map((row) => labelled(row, 'WAVELENGTH FACT L1/2'));
    const records = [fields([1, 5], 2), fields([1, 2], [2, 2]), fields([1, 4], 2)];
    const text = lines(header('2.11', 'G', ...factors, types2('L1', 'L2')), epoch2(0, 'G01G02G09'), records);
    const flags = (key) => signalsOf(text).map((signals) => signals.map((s) => Number(s[key])).join(''));
    expect(flags('halfCycleUnresolved')).toEqual(['01', '10', '00']);
    expect(flags('lostLock')).toEqual(['10', '00', '00']);
  });

  it('follows an undated event that changes the types and the antenna height', () => {
    const height = labelled('        1.5000        0.2000       -0.1000', 'ANTENNA: DELTA H/E/N');
    const origin = labelled('        0.0000        0.0000        0.0000', 'APPROX POSITION XYZ');
    const event = [`${' '.repeat(28)}4  2`, types2('L1', 'C1'), height];
    const [first, second] = [0, 1].map((at) => [epoch2(at, 'G01'), fields(1, 2)]);
    const text = lines(header('2.11', 'G', types2('C1', 'L1'), origin), first, event, second);
    expect(signalsOf(text).map(([{ pseudorangeM }]) => pseudorangeM)).toEqual([1, 2]);
    expect(readGnss(text).receivers).toStrictEqual([{}, { antennaOffsetM: { up: 1.5, east: 0.2, north: -0.1 } }]);
  });

  it.each([
    ['lost', [fields(2)], /line 9: .* That epoch is left out/],
    ['added', [fields(7), fields(1), fields(2)], /line 10: .* That epoch is left out/],
  ])('leaves out an epoch in which a line was %s', (_, damaged, warning) => {
    const whole = [fields(1), fields(2)];
    const epochs = [whole, damaged, whole].flatMap((records, at) => [epoch2(at, 'G01G02'), ...records]);
    const result = readGnss(lines(header('2.11', 'G', types2('L1')), epochs));
    expect(secondsOf(result)).toEqual([0, 2]);
    expect(result.warnings).toEqual([expect.stringMatching(warning)]);
    expect(result.epochs[1].satellites[0].signals[0].lostLock).toBe(true);
  });

  itNeeds('data')('reads the events and slip records of the example in the specification', () => {
    const { epochs, warnings } = readGnss(storedBytes('samples/rinex/events-2-to-6.05o'));
    expect(warnings).toEqual([]);
    const times = epochs.map(({ time }) => formatGpsTime(time).slice(14, 19));
    expect(times).toEqual(['10:36', '10:54', '11:48', '12:06', '14:12', '14:48']);
    // Its comments: on L2, G09 is back on full cycles for this epoch, and G06 lost lock and is on half cycles.
    const l2 = (name) => epochs[5].satellites.find((s) => s.satellite === name).signals.find((s) => s.code === '2W');
    expect(l2('G09')).toMatchObject({ phaseCycles: -301747.229, halfCycleUnresolved: false, lostLock: false });
    expect(l2('G06')).toMatchObject({ phaseCycles: 208507.262, halfCycleUnresolved: true, lostLock: true });
  });

  itNeeds('data', 'convbin')('reads the phases that RTKLIB reads in a real file', () => {
    const bytes = storedBytes('paris/ct54021v.18o');
    const ours = readGnss(bytes).epochs.flatMap(({ time, satellites }) =>
      satellites.flatMap(({ satellite, signals }) =>
        signals.filter((s) => s.phaseCycles).map((s) => `${time} ${satellite} L${s.code[0]} ${s.phaseCycles}`),
      ),
    );
    const theirs = obsRecords(convbin('rinex', bytes).obs).flatMap(({ time, values }) =>
      [...values]
        .filter(([name]) => name[4] === 'L')
        .map(([name, { value }]) => `${time} ${name.slice(0, 6)} ${value}`),
    );
    expect(ours.length).toBeGreaterThan(2500);
    expect(ours.sort()).toEqual(theirs.sort());
  });
});

describe('RINEX 3 observations', () => {
  const gps = types3('G', 'C1C', 'L1C', 'D1C', 'S1C');
  const file = (...body) => lines(header('3.04', 'M', gps), ...body);
  const whole = (second) => [epoch3(second, 1), `G01${fields(20000000.125, 100000000.5, -0.25, 45)}`];

  it('takes zero and blank as absent, and reads both flags', () => {
    const records = [`G01${fields(0, [5.5, 3])}`, `G02${fields(0, 0, null, 0)}`, `G03${fields(7, null, -0.25, 45)}`];
    expect(signalsOf(file(epoch3(0, 3), records))).toEqual([
      [signal('1C', { phaseCycles: 5.5, lostLock: true, halfCycleUnresolved: true })],
      [signal('1C', { pseudorangeM: 7, dopplerHz: -0.25, strengthDbHz: 45 })],
    ]);
  });

  it('takes a power failure for a loss of lock at that epoch only', () => {
    const text = file(whole(0), epoch3(1, 1, 1), whole(1)[1], whole(2));
    expect(signalsOf(text).map(([{ lostLock }]) => lostLock)).toEqual([false, true, false]);
  });

  it('divides by scale factors', () => {
    const scale = labelled('G   10   1 L1C', 'SYS / SCALE FACTOR');
    const text = lines(header('3.04', 'G', gps, scale), epoch3(0, 1), `G01${fields(2, 1234.567)}`);
    expect(signalsOf(text)).toEqual([[signal('1C', { pseudorangeM: 2, phaseCycles: 123.4567 })]]);
  });

  it.each([
    ['3.02', 'C1I', '2I'],
    ['3.02', 'C1X', '2X'],
    ['3.04', 'C1I', '2I'],
    ['3.04', 'C1X', '1X'],
  ])("reads RINEX %s's BeiDou %s as %s", (version, type, code) => {
    const text = lines(header(version, 'M', types3('C', type)), epoch3(0, 1), `C06${fields(1)}`);
    expect(signalsOf(text)[0][0].code).toBe(code);
  });

  it.each([
    ['M', 'GAL', '12:00:00'],
    ['M', 'BDT', '12:00:14'],
    ['M', 'GLO', '12:00:18'],
    ['R', '', '12:00:18'],
  ])('converts the time of system %s marked %j to GPS time', (system, name, expected) => {
    const first = labelled(`  2021     3    19    12     0    0.0000000     ${name}`, 'TIME OF FIRST OBS');
    const { epochs } = readGnss(lines(header('3.04', system, gps, first), whole(0)));
    expect(formatGpsTime(epochs[0].time)).toBe(`2021-03-19T${expected}.000`);
  });

  it.each([
    ['a shifted column', [epoch3(1, 1), `G01 ${fields(20000000.125)}`], /line 7: .* three decimals/],
    ['a missing satellite', [epoch3(1, 2), whole(1)[1]], /line 8: the epoch before it lacks/],
    ['a repeated satellite', [epoch3(1, 2), whole(1)[1], whole(1)[1]], /line 8: G01 appears twice/],
    ['an undeclared system', [epoch3(1, 1), `E01${fields(1)}`], /line 7: "E01"/],
    ['too many fields', [epoch3(1, 1), `G01${fields(1, 2, 3, 4, 5)}`], /line 7: it has more measurements/],
    ['a day that does not exist', [epoch3(1, 1).replace('03 19', '02 30'), whole(1)[1]], /line 6: "30"/],
  ])('leaves out an epoch with %s, and says where', (_, damaged, warning) => {
    const result = readGnss(file(whole(0), damaged, whole(2)));
    expect(secondsOf(result)).toEqual([0, 2]);
    expect(result.warnings).toEqual([expect.stringMatching(warning)]);
  });

  it('reads a count of satellites that is not padded', () => {
    expect(secondsOf(readGnss(file(whole(7)).replace('0  1\n', '0 1\n')))).toEqual([7]);
  });

  it('names the first damage in a file that has nothing else', () => {
    expect(() => readGnss(file(epoch3(0, 1), 'G01 noise'))).toThrow(/^file, line 5: "noise" .* has no whole epoch/);
  });

  it('counts damage beyond the first ten places', () => {
    const { warnings } = readGnss(file(...Array.from({ length: 25 }, (_, at) => [...whole(at), 'noise'])));
    expect(warnings.slice(10)).toEqual(['file is damaged in 15 more places.']);
  });

  it('reads files that were joined end to end', () => {
    const result = readGnss(file(whole(0)) + lines(header('2.11', 'G', types2('C1')), epoch2(1, 'G01'), fields(1)));
    expect([secondsOf(result), result.warnings]).toEqual([[0, 1], []]);
  });

  itNeeds('data')('reads a file that was joined on where the one before has no line end', () => {
    const [plain, compact, navigation] = ['18o', '18d', '18n'].map((type) => storedBytes(`paris/ct54021v.${type}`));
    const [first, other] = [someEpochs(plain, 0, 2), storedBytes('samples/rinex/crinex3-acor.crx')];
    const counts = (...files) => {
      const { epochs, ephemerides, warnings } = readGnss(Buffer.concat(files));
      return [epochs.length, ephemerides.length, warnings.join()];
    };
    const unended = (bytes) => Buffer.from(bytes.toString('latin1').replace(/\r?\n$/, ''), 'latin1');
    expect(counts(first, Buffer.of(0x1a), other)).toEqual([27, 0, '']);
    expect(counts(unended(navigation), first)).toEqual([2, 10, '']);
    expect(counts(unended(first), other).slice(0, 2)).toEqual([27, 0]);
    expect(counts(unended(compact), other)).toEqual([145, 0, expect.stringMatching(/may lack one satellite/)]);
    expect(counts(first.subarray(0, -300), other)).toEqual([26, 0, expect.stringMatching(/another file begins/)]);
  });

  itNeeds('data')('gives each epoch once where joined files overlap', () => {
    const part = (from, to) => someEpochs(storedBytes('paris/ct54021v.18o'), from, to);
    const { epochs, warnings } = readGnss(Buffer.concat([part(0, 5), part(3, 8)]));
    expect(epochs).toEqual(readGnss(part(0, 8)).epochs);
    expect(warnings).toEqual([expect.stringMatching(/overlap.* 2 epochs/)]);
  });

  itNeeds('data')('takes the zeros that a power cut leaves for the end of the file', () => {
    const whole = someEpochs(storedBytes('paris/ct54021v.18o'), 0, 5);
    const cut = whole.subarray(0, -300);
    expect(readGnss(Buffer.concat([cut, Buffer.alloc(100_000)]), [5000])).toEqual(readGnss(cut));
  });

  it('never gives a wrong value, and always warns, wherever the last epoch loses a digit', () => {
    const text = file(whole(0), whole(1));
    const expected = signalsOf(text)[0][0];
    for (let length = file(whole(0)).length + 1; length < text.trimEnd().length; length++) {
      const { epochs, warnings } = readGnss(text.slice(0, length));
      expect(warnings).toEqual([expect.stringMatching(/^file (is|may be) cut off/)]);
      expect(expected).toMatchObject(JSON.parse(JSON.stringify(epochs.at(-1).satellites[0]?.signals[0] ?? {})));
    }
  });

  it('takes a last line with no end as whole when its last field is full width', () => {
    const two = lines(header('2.11', 'G', types2('C1', 'L1')), epoch2(0, 'G01'), fields(1, [2, 1]));
    for (const text of [file(whole(0), whole(1)), two]) expect(readGnss(text.trimEnd())).toEqual(readGnss(text));
    expect(readGnss(two.trimEnd().slice(0, -1)).warnings).toEqual([expect.stringMatching(/may be cut off/)]);
    expect(signalsOf(two.replace('  2.0001', '   .0000').trimEnd())).toEqual([[signal('1C', { pseudorangeM: 1 })]]);
  });

  itNeeds('data')('reads real files the same without their final line end', () => {
    for (const path of ['paris/mlvl021v.18o', 'paris/mlvl021v.18n', 'paris/mlvl021v.18g', 'santo-domingo/base.nav']) {
      const text = storedBytes(path).toString('latin1');
      expect(readGnss(text.replace(/\r?\n$/, ''))).toEqual(readGnss(text));
    }
  });

  it('reads header lines whose labels were moved by an editor, or by accents in UTF-8', () => {
    const edited = [
      `1.8 0 0${' '.repeat(40)}ANTENNA: DELTA H/E/N`,
      labelled(`${'N°12 récepteur'.padEnd(20)}TRM55971.00     NONE`, 'ANT # / TYPE'),
      'PILLAR 4\t\tMARKER NAME',
    ];
    const text = lines(header('3.04', 'G', types3('G', 'C1C'), ...edited), epoch3(0, 1), `G01${fields(1)}`);
    const antennaOffsetM = { east: 0, north: 0, up: 1.8 };
    for (const encoding of ['utf8', 'latin1']) {
      expect(readGnss(Buffer.from(text, encoding)).receivers).toEqual([
        { markerName: 'PILLAR 4', antennaType: 'TRM55971.00     NONE', antennaOffsetM },
      ]);
    }
  });

  it('refuses a header that is cut off, alone or at odds with itself', () => {
    expect(() => readGnss(file().slice(0, 120))).toThrow('file is cut off: its header has no end.');
    expect(() => readGnss(file())).toThrow('file has a header but no observations.');
    expect(() => readGnss(file(whole(0)).replace('G    4', 'G    5'))).toThrow(/line 3: .* 5 observation types/);
    expect(() => readGnss(file(whole(0)).replace('3.04', '5.00'))).toThrow(/RINEX 5 is not read/);
  });

  itNeeds('data')("reads a real file's header and values as they are printed", () => {
    const { epochs, receivers } = readGnss(storedBytes('samples/rinex/crinex3-acor.rnx'));
    expect(receivers[0].antennaOffsetM).toEqual({ up: 3.046, east: 0, north: 0 });
    expect(epochs[0].satellites).toHaveLength(38);
    expect(epochs[0].satellites[0].signals[3]).toEqual(
      signal('5Q', { pseudorangeM: 24600160.9, phaseCycles: 96536320.758, strengthDbHz: 40.8 }),
    );
  });
});

describe('Hatanaka observations', () => {
  const compact = (...body) =>
    lines(
      labelled('3.0                 COMPACT RINEX FORMAT', 'CRINEX VERS   / TYPE'),
      header('3.04', 'G', types3('G', 'C1C', 'L1C')),
      ...body,
    );
  const opening = (second) => [`${epoch3(second, 1).padEnd(41)}G01`, '', '2&1000 1&-500 &&1&'];
  const next = (second, record) => [`${' '.repeat(20)}${second}`, '', record];

  it('sums differences up to the order of the arc, and starts afresh after an event', () => {
    const event = [`>${' '.repeat(30)}4  1`, labelled('NEW', 'MARKER NAME')];
    const text = compact(opening(0), next(1, '10 7   &'), next(2, '1 7'), next(3, '1'), event, opening(4));
    expect(signalsOf(text).map(([s]) => [s.pseudorangeM, s.phaseCycles, s.lostLock])).toEqual([
      [1, -0.5, true],
      [1.01, -0.493, false],
      [1.021, -0.486, false],
      [1.033, undefined, false],
      [1, -0.5, true],
    ]);
    expect(readGnss(text).receivers.at(-1)).toEqual({ markerName: 'NEW' });
  });

  it('leaves out only the last satellite when the last line has no end', () => {
    const result = readGnss(compact(`${epoch3(0, 2).padEnd(41)}G01G02`, '', '2&1000', '2&2000').trimEnd());
    expect(result.epochs.map(({ satellites }) => satellites.map(({ satellite }) => satellite))).toEqual([['G01']]);
    expect(result.warnings).toEqual([expect.stringMatching(/may be cut off.*may lack one satellite/)]);
  });

  it('gives nothing that builds on a damaged line', () => {
    const result = readGnss(compact(opening(0), next(1, '1x 7'), next(2, '1 7'), opening(3)));
    expect(secondsOf(result)).toEqual([0, 3]);
    expect(result.warnings).toEqual([expect.stringMatching(/^file, line 10: "1x"/)]);
  });

  for (const [packed, plain, count] of [
    ['samples/rinex/crinex1-ajac.21d', 'samples/rinex/crinex1-ajac.21o', 2],
    ['samples/rinex/crinex3-acor.crx', 'samples/rinex/crinex3-acor.rnx', 25],
    ['paris/ct54021v.18d', 'paris/ct54021v.18o', 120],
  ]) {
    itNeeds('data')(`reads ${packed} as its plain twin`, () => {
      const result = readGnss(storedBytes(packed));
      expect(result.epochs).toHaveLength(count);
      expect(result).toEqual(readGnss(storedBytes(plain)));
    });
  }

  itNeeds('data')('reads RINEX 4', () => {
    const { epochs, warnings } = readGnss(storedBytes('samples/rinex/rinex4-obs-kms3.crx'));
    expect([epochs.length, formatGpsTime(epochs[18].time), warnings]).toEqual([19, '2022-06-08T10:09:00.000', []]);
  });
});
