import { concatenate } from '../formats/bytes';
import { InputError } from '../formats/input-error';
import { protocolsIn } from '../formats/sniff';

/** The usual ones first. */
export const BAUD_RATES: readonly number[] = [115_200, 38_400, 9600, 460_800, 230_400, 57_600, 921_600, 19_200, 4800];

export const SEARCH = {
  /** A receiver at 1 Hz has said something by then. */
  listenMs: 1200,
  /** From the first byte: the rest of one epoch's burst, and all of the next. */
  judgeMs: 2200,
  /** More than two of the longest frames. */
  judgeBytes: 20_000,
};

export interface SearchedPort {
  readonly path: string;
  /** False when the port cannot run at this rate. */
  setBaud(baud: number): Promise<boolean>;
  readWithin(ms: number): Promise<Uint8Array | undefined>;
  write(bytes: Uint8Array): void;
}

/** What makes a silent receiver speak. */
export interface Knock {
  readonly bytes: Uint8Array;
  isAnswer(heard: Uint8Array): boolean;
}

/**
 * Tries the rates, from the one that the port is at, until a frame with a right checksum arrives. Returns that rate
 * and all that came at it; what came at the others is noise, for which it yields empty chunks. It goes round for as
 * long as the port is silent, and throws after a round that brought only noise.
 */
export async function* findBaud(
  port: SearchedPort,
  present: number,
  knock?: Knock,
  { listenMs, judgeMs, judgeBytes } = SEARCH,
): AsyncGenerator<Uint8Array, { baud: number; heard: Uint8Array }> {
  const rates = [present, ...BAUD_RATES.filter((rate) => rate !== present)];
  let lastTry = Infinity;
  for (let tried = 0; tried <= lastTry; tried++) {
    const baud = rates[tried % rates.length];
    if (tried > 0 && !(await port.setBaud(baud))) {
      await port.readWithin(listenMs / 10);
      continue;
    }
    if (knock) port.write(knock.bytes);
    let heard = new Uint8Array();
    let bytes = await port.readWithin(listenMs);
    const untilMs = performance.now() + judgeMs;
    while (bytes) {
      heard = concatenate([heard, bytes]);
      if (protocolsIn(heard).size > 0 || knock?.isAnswer(heard)) return { baud, heard };
      yield new Uint8Array();
      const leftMs = untilMs - performance.now();
      bytes = leftMs > 0 && heard.length < judgeBytes ? await port.readWithin(leftMs) : undefined;
    }
    if (heard.length > 0) lastTry = Math.min(lastTry, tried + rates.length);
  }
  throw new InputError(
    `The serial port ${port.path} sends nothing that Trigpoint knows, at any rate from ${Math.min(...rates)} to ` +
      `${Math.max(...rates)} baud. Check that it is the right port, and that it sends UBX, SBF, RTCM 3 or NMEA.`,
  );
}
