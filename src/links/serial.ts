import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { SerialPort } from 'serialport';
import { InputError } from '../formats/input-error';
import type { Connector } from './connection';
import type { SerialSource } from './source';

export interface PortEntry {
  readonly path: string;
  readonly description?: string;
}

/** Never rejects. On a Linux without udevadm the ports are found by their names, and have no descriptions. */
export async function listSerialPorts(): Promise<PortEntry[]> {
  const ports = await SerialPort.list().then(
    (found) =>
      found.map((port) => {
        const description = ('friendlyName' in port && String(port.friendlyName)) || port.manufacturer;
        return { path: port.path, ...(description && { description }) };
      }),
    () => portsByName('/dev'),
  );
  // Built-in ports, of which Linux lists dozens whether or not they exist, come after those that name a device.
  const rank = ({ path }: PortEntry): number => Number(/\/ttyS\d+$/.test(path));
  return ports.sort((a, b) => rank(a) - rank(b) || a.path.localeCompare(b.path, 'en', { numeric: true }));
}

export async function portsByName(folder: string): Promise<PortEntry[]> {
  const names = await readdir(folder).catch(() => []);
  return names
    .filter((name) => /^(tty(ACM|USB|AMA|S)|rfcomm)\d+$/.test(name))
    .map((name) => ({ path: join(folder, name) }));
}

/** serialport gives no error codes, only the system's words. On Windows, "Access denied" means that the port is in use. */
export function explainOpenFailure(message: string, { path, baud }: SerialSource): string {
  const port = `The serial port ${path}`;
  if (/No such|not found/i.test(message))
    return `${port} does not exist. Plug the receiver in, or choose another port.`;
  if (/busy|Cannot lock|Access denied/i.test(message)) {
    return `${port} is in use by another program. Close that program (often u-center, gpsd or ModemManager).`;
  }
  if (/Permission denied|not permitted/i.test(message)) {
    return `${port} may not be opened by this user. Join its group ("sudo usermod -aG dialout $USER"), then log in again.`;
  }
  if (/Inappropriate ioctl|Is a directory/i.test(message)) {
    return `${path} is not a serial port. A recording is played with file:${path}.`;
  }
  if (/baud rate/i.test(message)) return `${port} cannot run at ${baud} baud. Choose the rate that the receiver uses.`;
  return `${port} could not be opened (${message.replace(/^Error:? /, '')}).`;
}

const READ_BYTES = 65_536;
const PROBE_MS = 250;

async function* serialBytes(source: SerialSource, signal: AbortSignal, onOpen: () => void): AsyncGenerator<Uint8Array> {
  const port = await SerialPort.binding.open({ path: source.path, baudRate: source.baud }).catch((error: Error) => {
    throw new InputError(explainOpenFailure(error.message, source));
  });
  let closed: Promise<void> | undefined;
  const close = (): void => void (closed ??= port.close().catch(() => undefined));
  // When a terminal hangs up, serialport raises no event and reads nothing in a tight loop. Asking for the baud rate
  // fails then, on the systems where it can be asked at all.
  const answers = (): Promise<boolean> => port.getBaudRate().then(Boolean, () => false);
  const probe = (await answers()) ? setInterval(() => void answers().then((up) => up || close()), PROBE_MS) : undefined;
  signal.addEventListener('abort', close);
  try {
    if (!signal.aborted) onOpen();
    const buffer = Buffer.alloc(READ_BYTES);
    while (!signal.aborted) {
      const { bytesRead } = await port.read(buffer, 0, buffer.length);
      if (bytesRead === 0) return;
      yield new Uint8Array(buffer.subarray(0, bytesRead));
    }
  } catch {
    throw new InputError(`The serial port ${source.path} has gone. Check the cable and the receiver's power.`);
  } finally {
    clearInterval(probe);
    signal.removeEventListener('abort', close);
    close();
    await closed;
  }
}

export const serialConnector = (source: SerialSource): Connector => ({
  name: `the serial port ${source.path}`,
  silenceRemedy: 'Check the cable, and that the receiver is on and sends to this port.',
  longestWaitMs: 2000,
  connect: (signal, onOpen) => serialBytes(source, signal, onOpen),
});
