import { readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { correctionTimeOf } from '../../src/formats/corrections/decode';
import { RtcmFramer } from '../../src/formats/rtcm/frame';
import { formatGpsTime } from '../../src/gnss/time';
import { galwayCorrections } from '../support/galway';
import { itNeeds } from '../support/needs';
import { runTrigpoint, startCaster, temporaryFolder } from '../support/programs';

describe('caster --replay', () => {
  itNeeds('data')('serves the file from a time to its end, and refuses a time past that', async () => {
    const file = await galwayCorrections(temporaryFolder());
    const args = ['--mount', 'GLW', '--replay', file, '--speed', 'max', '--from'];
    const caster = await startCaster([...args, '2018-10-04T12:29:58']);
    expect(caster.stdout).toBe(`ntrip://127.0.0.1:${caster.port}/GLW\n`);
    const get = (path) =>
      fetch(`http://127.0.0.1:${caster.port}/${path}`, { headers: { 'Ntrip-Version': 'Ntrip/2.0' } });
    expect(await (await get('')).text()).toMatch(/^STR;GLW;.*\r\nENDSOURCETABLE\r\n$/);

    const served = Buffer.from(await (await get('GLW')).arrayBuffer());
    expect(formatGpsTime(correctionTimeOf(new RtcmFramer().push(served)[0]))).toBe('2018-10-04T12:30:00.000');
    expect(readFileSync(file).subarray(-served.length).equals(served)).toBe(true);
    expect((await caster.exited).code).toBe(0);

    const late = await runTrigpoint(['caster', '--port', '0', ...args, '2018-10-05']);
    expect(late).toMatchObject({ code: 1, stderr: expect.stringContaining('ends at 2018-10-04T12:59:55.000') });
  });
});
