import { concatenate } from '../formats/bytes';
import { InputError } from '../formats/input-error';
import { ReportedPositions } from '../formats/reported-position';
import { protocolsIn, type WireProtocol } from '../formats/sniff';
import type { Vector3 } from '../gnss/vector';
import { capitalised, type Connector, type Opening } from './connection';

export interface ReceiverCheck {
  /** What was heard, as a sentence. */
  readonly text: string;
  /** Whether anything but NMEA came. */
  readonly hasBinary: boolean;
  readonly positionEcef?: Vector3;
}

/** `patienceMs` allows for a whole round of baud rates. */
export const CHECK_TIMING = { patienceMs: 25_000, listenMs: 2500 };
const MOST_BYTES = 2 ** 18;
const NAMES: Readonly<Record<WireProtocol, string>> = { ubx: 'UBX', sbf: 'SBF', rtcm: 'RTCM 3', nmea: 'NMEA' };

/** Listens to a receiver for a moment, and sends it nothing. Throws an `InputError` if nothing known comes. */
export async function checkReceiver(
  connector: Connector,
  signal: AbortSignal,
  { patienceMs, listenMs } = CHECK_TIMING,
): Promise<ReceiverCheck> {
  const enough = new AbortController();
  const either = AbortSignal.any([signal, enough.signal]);
  let timer = setTimeout(() => enough.abort(), patienceMs);
  let opening: Opening | undefined;
  let heard = new Uint8Array();
  try {
    for await (const bytes of connector.connect(either, (opened = {}) => (opening = opened))) {
      if (heard.length === 0 && bytes.length > 0) {
        clearTimeout(timer);
        timer = setTimeout(() => enough.abort(), listenMs);
      }
      heard = concatenate([heard, bytes]);
      if (heard.length > MOST_BYTES) break;
    }
  } catch (error) {
    if (!either.aborted) throw error;
  } finally {
    clearTimeout(timer);
  }

  const subject = capitalised(connector.name);
  if (signal.aborted) throw new InputError('The check was cut short.');
  if (!opening) throw new InputError(`${subject} does not answer. Check the connection.`);
  if (heard.length === 0) throw new InputError(`${subject} has sent nothing. ${connector.silenceRemedy}`);
  const protocols = [...protocolsIn(heard)];
  const manner = opening.manner ?? '';
  if (protocols.length === 0) {
    throw new InputError(`${subject} sends nothing that Trigpoint knows${manner}.${manner && ' Check the baud rate.'}`);
  }
  const hasBinary = protocols.some((protocol) => protocol !== 'nmea');
  const names = new Intl.ListFormat('en-GB').format(protocols.map((protocol) => NAMES[protocol]));
  return {
    text: `${subject} sends ${hasBinary ? '' : 'only '}${names}${manner}.`,
    hasBinary,
    positionEcef: new ReportedPositions().latestIn(heard),
  };
}
