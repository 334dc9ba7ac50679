import { readdir, readFile, realpath } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { SerialPort } from 'serialport';

export interface PortEntry {
  readonly path: string;
  readonly description?: string;
}

/** From a tty's `device` in sysfs up to its USB device: an interface, and for an adapter a port of that. */
const USB_DEVICE_DEPTH = 3;

/** Never rejects. On a Linux without udevadm the ports are found by their names. */
export async function listSerialPorts(): Promise<PortEntry[]> {
  const ports = await SerialPort.list().then(
    (found) =>
      Promise.all(
        found.map(async (port) => {
          const named = 'friendlyName' in port && typeof port.friendlyName === 'string' ? port.friendlyName : '';
          return entry(port.path, named || (await usbDescription(port.path)) || port.manufacturer);
        }),
      ),
    () => portsByName('/dev'),
  );
  // Built-in ports, of which Linux lists dozens whether or not they exist, come after those that name a device.
  const rank = ({ path }: PortEntry): number => Number(/\/ttyS\d+$/.test(path));
  return ports.sort((a, b) => rank(a) - rank(b) || a.path.localeCompare(b.path, 'en', { numeric: true }));
}

export async function portsByName(folder: string, sysfs?: string): Promise<PortEntry[]> {
  const names = await readdir(folder).catch(() => []);
  const paths = names.filter((name) => /^(tty(ACM|USB|AMA|S)|rfcomm)\d+$/.test(name)).map((name) => join(folder, name));
  return Promise.all(paths.map(async (path) => entry(path, await usbDescription(path, sysfs))));
}

const entry = (path: string, description?: string): PortEntry => ({ path, ...(description && { description }) });

/** On Linux serialport gives only the maker. The product's name is in sysfs. */
async function usbDescription(path: string, sysfs = '/sys/class/tty'): Promise<string | undefined> {
  let device = await realpath(join(sysfs, basename(path), 'device')).catch(() => undefined);
  for (let depth = 0; device !== undefined && depth < USB_DEVICE_DEPTH; depth++, device = dirname(device)) {
    const folder = device;
    const [maker, product] = await Promise.all(
      ['manufacturer', 'product'].map(async (name) =>
        (await readFile(join(folder, name), 'utf8').catch(() => '')).trim(),
      ),
    );
    if (product !== '') return product.startsWith(maker.split(' ')[0]) ? product : `${maker} ${product}`;
  }
  return undefined;
}
