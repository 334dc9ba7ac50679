import { SerialPort } from 'serialport';
import { InputError } from '../formats/input-error';
import { BAUD_RATES, findBaud, type Knock, type SearchedPort } from './baud-search';
import type { Connector, Opening } from './connection';
import type { SerialSource } from './source';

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

/** The part that every system's binding has. */
type Binding = Omit<Awaited<ReturnType<typeof SerialPort.binding.open>>, 'read'> & {
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
};

/** An open port, until it is closed, goes away or `signal` aborts. */
class OpenPort implements SearchedPort {
  private readonly buffer = Buffer.alloc(READ_BYTES);
  private reading?: Promise<Uint8Array>;
  private writing: Promise<void> = Promise.resolve();
  private closed?: Promise<void>;
  private probe?: NodeJS.Timeout;

  private constructor(
    private readonly binding: Binding,
    readonly path: string,
    private readonly signal: AbortSignal,
  ) {}

  static async open(source: SerialSource, baudRate: number, signal: AbortSignal): Promise<OpenPort> {
    const binding = await SerialPort.binding.open({ path: source.path, baudRate }).catch((error: Error) => {
      throw new InputError(explainOpenFailure(error.message, { ...source, baud: baudRate }));
    });
    const port = new OpenPort(binding, source.path, signal);
    // When a terminal hangs up, serialport raises no event and reads nothing in a tight loop. Asking for the baud rate
    // fails then, on the systems where it can be asked at all.
    const answers = (): Promise<boolean> => binding.getBaudRate().then(Boolean, () => false);
    if (await answers()) port.probe = setInterval(() => void answers().then((up) => up || port.abort()), PROBE_MS);
    signal.addEventListener('abort', port.abort);
    if (signal.aborted) port.abort();
    return port;
  }

  /** What comes next. Rejects once the port has gone. */
  async read(): Promise<Uint8Array> {
    const bytes = await this.pendingRead();
    this.reading = undefined;
    return bytes;
  }

  async readWithin(ms: number): Promise<Uint8Array | undefined> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), ms)));
    const bytes = await Promise.race([this.pendingRead(), late]).finally(() => clearTimeout(timer));
    return bytes && this.read();
  }

  readonly write = (bytes: Uint8Array): void => {
    this.writing = this.writing.then(() => this.binding.write(Buffer.from(bytes))).catch(() => undefined);
  };

  setBaud(baudRate: number): Promise<boolean> {
    if (this.closed) return Promise.reject(this.gone());
    return this.binding.update({ baudRate }).then(
      () => true,
      () => false,
    );
  }

  close(): Promise<void> {
    clearInterval(this.probe);
    this.signal.removeEventListener('abort', this.abort);
    return (this.closed ??= this.binding.close().catch(() => undefined));
  }

  private readonly abort = (): void => void this.close();

  private pendingRead(): Promise<Uint8Array> {
    return (this.reading ??= this.binding.read(this.buffer, 0, READ_BYTES).then(
      ({ bytesRead }) =>
        bytesRead > 0 ? new Uint8Array(this.buffer.subarray(0, bytesRead)) : Promise.reject(this.gone()),
      () => Promise.reject(this.gone()),
    ));
  }

  private gone(): InputError {
    return new InputError(`The serial port ${this.path} has gone. Check the cable and the receiver's power.`);
  }
}

/** `knock` lets the baud rate of a silent receiver be found. Without it, nothing is written to the port unasked. */
export function serialConnector(source: SerialSource, knock?: Knock): Connector {
  let baud = source.baud === 'auto' ? BAUD_RATES[0] : source.baud;

  async function* connect(signal: AbortSignal, onOpen: (opening: Opening) => void): AsyncGenerator<Uint8Array> {
    const port = await OpenPort.open(source, baud, signal);
    try {
      if (signal.aborted) return;
      let heard: Uint8Array | undefined;
      if (source.baud === 'auto') {
        onOpen({ manner: ', and looking for its baud rate' });
        ({ baud, heard } = yield* findBaud(port, baud, knock));
      }
      onOpen({ manner: ` at ${baud} baud`, write: port.write });
      if (heard) yield heard;
      for (;;) yield await port.read();
    } finally {
      await port.close();
    }
  }

  return {
    name: `the serial port ${source.path}`,
    silenceRemedy: 'Check the cable, and that the receiver is on and sends to this port.',
    longestWaitMs: 2000,
    connect,
  };
}
