import { describe, expect, it } from 'vitest';
import { BAUD_RATES, findBaud } from '../../src/links/baud-search';
import { checkReceiver } from '../../src/links/receiver-check';
import { serialConnector } from '../../src/links/serial';
import { itNeeds } from '../support/needs';
import { until } from '../support/programs';
import { GGA, onSerialPort } from '../support/receivers';
import { watch } from './watch';

/** A port whose reads are `readAt(baud)`, and which cannot run at 460800. */
async function search(readAt) {
  const tried = [115_200];
  const port = {
    path: 'COM3',
    setBaud: async (baud) => baud !== 460_800 && tried.push(baud) > 0,
    readWithin: async () => readAt(tried.at(-1), tried.length),
    write: () => expect.unreachable('nothing may be written unasked'),
  };
  const steps = findBaud(port, 115_200);
  for (let step = await steps.next(); ; step = await steps.next()) {
    if (step.done) return { ...step.value, tried };
    expect(step.value).toHaveLength(0);
  }
}
const NOISE = Buffer.alloc(10_000, 0xf8);

describe('finding the baud rate', () => {
  itNeeds('socat')('passes on none of the noise, and writes nothing to the receiver', async () => {
    const heard = [];
    const port = await onSerialPort({ hear: (bytes) => (heard.push(bytes), []), epoch: () => [GGA] }, 38_400);
    const link = watch(serialConnector({ kind: 'serial', path: port.path, baud: 'auto' }));
    await link.said(/^Connected to the serial port \S+ at 38400 baud/);
    await until(() => link.bytes().length >= 3 * GGA.length);
    // One burst of noise may have been on its way when the rate changed.
    expect(
      link
        .bytes()
        .subarray(-2 * GGA.length)
        .toString(),
    ).toBe(GGA + GGA);
    expect(link.bytes().filter((byte) => byte > 0x7f).length).toBeLessThanOrEqual(2 * GGA.length);
    expect(heard).toEqual([]);
  });

  it.each(BAUD_RATES.filter((baud) => baud !== 460_800))('reaches %i', async (actual) => {
    expect(await search((baud) => (baud === actual ? Buffer.from(GGA) : NOISE))).toMatchObject({ baud: actual });
  });

  it('waits out any silence', async () => {
    const found = await search((baud, tries) => (tries > 40 && baud === 9600 ? Buffer.from(GGA) : undefined));
    expect([found.baud, Buffer.from(found.heard).toString()]).toEqual([9600, GGA]);
  });

  it('says so when no rate makes sense', async () => {
    await expect(search(() => NOISE)).rejects.toThrow(
      /COM3 sends nothing that Trigpoint knows, at any rate from 4800 to 921600/,
    );
  });
});

describe('checking a receiver', () => {
  const check = async (baud, actual, epoch = () => [GGA], patienceMs = 60_000) => {
    const { path } = await onSerialPort({ hear: () => [], epoch }, actual);
    return checkReceiver(serialConnector({ kind: 'serial', path, baud }), new AbortController().signal, {
      patienceMs,
      listenMs: 300,
    });
  };

  itNeeds('socat')('says what it sends, or that the rate is wrong, or that it is silent', async () => {
    expect(await check('auto')).toMatchObject({
      text: expect.stringMatching(/sends only NMEA at 115200 baud/),
      hasBinary: false,
      positionEcef: expect.any(Array),
    });
    await expect(check(9600, 1200)).rejects.toThrow(/nothing that Trigpoint knows at 9600 baud. Check the baud rate/);
    await expect(check(9600, undefined, () => [], 1000)).rejects.toThrow(/has sent nothing. Check the cable/);
  });
});
