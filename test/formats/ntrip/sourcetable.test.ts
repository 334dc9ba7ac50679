import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { decodeSourcetable } from '../../../src/formats/ntrip/sourcetable';
import { dataPath, itNeeds } from '../../support/needs';

describe('decodeSourcetable', () => {
  itNeeds('data')('finds every stream of real tables', () => {
    const tables = ['sapos', 'ign-spain', 'vrsnow'].map((name) =>
      decodeSourcetable(readFileSync(dataPath(`samples/ntrip/sourcetable-${name}.txt`))),
    );
    expect(tables.map((table) => table.length)).toEqual([4, 255, 8]);
    expect(JSON.stringify(tables[1])).not.toContain('\ufffd');
  });

  it('reads each field, in either encoding, and a short record', () => {
    const line = 'STR;ACOR;Coruña;RTCM 3.2;1004(1);2;GPS+GLO;IGN;ESP;43.36;351.5;1;0;gen;none;B;N;9600;x\r\n';
    const table = decodeSourcetable(Buffer.concat([Buffer.from(line), Buffer.from(`${line}STR;B`, 'latin1')]));
    const entry = {
      ...{ mount: 'ACOR', identifier: 'Coruña', format: 'RTCM 3.2', formatDetails: '1004(1)', systems: 'GPS+GLO' },
      ...{ network: 'IGN', country: 'ESP', location: { latitudeDeg: 43.36, longitudeDeg: -8.5 } },
      ...{ needsPosition: true, fromNetwork: false, needsLogin: true },
    };
    expect(table.slice(0, 2)).toEqual([entry, entry]);
    expect(table[2].mount).toBe('B');
    expect(table[2].location).toBeUndefined();
  });
});
