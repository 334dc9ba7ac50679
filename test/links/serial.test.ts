import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { explainOpenFailure, serialConnector } from '../../src/links/serial';
import { listSerialPorts, portsByName } from '../../src/links/serial-ports';
import { itNeeds } from '../support/needs';
import { startSerialPort, temporaryFolder, until } from '../support/programs';
import { watch } from './watch';

const connector = (path) => serialConnector({ kind: 'serial', path, baud: 115_200 });
const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)).toString('latin1');

describe('a serial link', () => {
  itNeeds('socat')('waits for the port, passes every byte, and survives a pulled cable', async () => {
    const path = join(temporaryFolder(), 'port');
    const link = watch(connector(path), { longestWaitMs: 50 });
    await link.said(/does not exist/);
    for (const plugs of [1, 2]) {
      const port = await startSerialPort(path);
      await until(() => link.statuses.at(-1).state === 'connected');
      await port.write(Buffer.from(EVERY_BYTE, 'latin1'));
      await link.received(EVERY_BYTE.repeat(plugs));
      await port.unplug();
      await until(() => link.statuses.filter(({ text }) => /has gone/.test(text)).length === plugs);
    }
  });

  itNeeds('socat')('notices a cable pulled in mid-stream, without waiting for silence', async () => {
    const port = await startSerialPort();
    const link = watch(connector(port.path));
    await link.said(/^Connected/);
    void port.write(Buffer.alloc(50_000_000));
    await until(() => link.bytes().length > 0);
    await port.unplug();
    expect(await link.said(/has gone|sent nothing/)).toMatchObject({ text: expect.stringMatching(/has gone/) });
  });

  itNeeds('socat')('says that the port is in use, and takes it when it is free', async () => {
    const port = await startSerialPort();
    const first = watch(connector(port.path));
    await first.said(/^Connected/);
    const second = watch(connector(port.path));
    await second.said(/in use by another program/);
    await first.stop();
    await second.said(/^Connected/);
  });

  it('says that a file is not a port', async () => {
    const path = join(temporaryFolder(), 'rover.ubx');
    writeFileSync(path, 'data');
    expect((await watch(connector(path)).said(/keeps trying/)).text).toMatch(/is not a serial port/);
  });

  // The wording is that of serialport's C++ sources.
  it.each([
    ['Error: Permission denied, cannot open /dev/ttyACM0', /usermod -aG dialout/],
    ['Error: Device or resource busy, cannot open /dev/ttyACM0', /in use/],
    ['Opening COM3: Access denied', /in use/],
    ['Opening COM3: File not found', /does not exist/],
  ])('explains "%s"', (message, remedy) => expect(explainOpenFailure(message, { path: 'P' })).toMatch(remedy));
});

describe('the list of ports', () => {
  it('describes USB receivers and adapters from sysfs', async () => {
    const [dev, sysfs] = [temporaryFolder(), temporaryFolder()];
    const devices = [
      ['ttyACM0', '1-1', '1-1:1.0', 'u-blox AG - www.u-blox.com', 'u-blox GNSS receiver'],
      ['ttyUSB0', '1-2', '1-2:1.0/ttyUSB0', 'FTDI', 'FT232R USB UART'],
    ];
    for (const [name, usb, below, maker, product] of devices) {
      for (const folder of [join(usb, below), name]) mkdirSync(join(sysfs, folder), { recursive: true });
      writeFileSync(join(sysfs, usb, 'manufacturer'), `${maker}\n`);
      writeFileSync(join(sysfs, usb, 'product'), `${product}\n`);
      symlinkSync(join(sysfs, usb, below), join(sysfs, name, 'device'));
      writeFileSync(join(dev, name), '');
    }
    const descriptions = (await portsByName(dev, sysfs)).map(({ description }) => description);
    expect(descriptions).toEqual(['u-blox GNSS receiver', 'FTDI FT232R USB UART']);
  });

  it('does without udevadm', async () => {
    vi.stubEnv('PATH', temporaryFolder());
    await expect(listSerialPorts()).resolves.toBeInstanceOf(Array);
    vi.unstubAllEnvs();

    const folder = temporaryFolder();
    for (const name of ['null', 'tty1', 'ttyACM0', 'rfcomm2']) writeFileSync(join(folder, name), '');
    expect(await portsByName(folder)).toEqual(['rfcomm2', 'ttyACM0'].map((name) => ({ path: join(folder, name) })));
  });
});
