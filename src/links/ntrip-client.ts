import type { Socket } from 'node:net';
import { ByteQueue } from '../formats/byte-queue';
import { InputError } from '../formats/input-error';
import { encodeRequest, type NtripVersion } from '../formats/ntrip/request';
import { type Answer, type ResponsePart, ResponseReader } from '../formats/ntrip/response';
import {
  decodeSourcetable,
  END_OF_SOURCETABLE,
  type MountpointEntry,
  SOURCETABLE_LIMITS,
} from '../formats/ntrip/sourcetable';
import { capitalised, type Connector, FatalLinkError } from './connection';
import { type Caster, formatAddress, type NtripSource } from './source';
import { socketBytes } from './tcp';

const MOST_REFUSALS = 6;
const GGA_INTERVAL_MS = 10_000;
const GGA_POLL_MS = 250;
const SOURCETABLE_MS = 20_000;

const nameOf = (caster: Caster): string => `the caster ${formatAddress(caster)}`;

/** The caster was reached but made no sense of the request, which the other version of NTRIP may mend. */
class NotUnderstood extends InputError {}

/** One request. Gives the answer, then the body, and throws if there is no answer. */
async function* exchange(
  caster: Caster,
  request: { version: NtripVersion; mount: string; gga?: string },
  signal: AbortSignal,
  onSocket?: (socket: Socket) => void,
): AsyncGenerator<ResponsePart> {
  const subject = capitalised(nameOf(caster));
  const reader = new ResponseReader();
  let reached = false;
  let answered = false;
  const send = (socket: Socket): void => {
    reached = true;
    socket.write(encodeRequest({ ...caster, ...request, address: formatAddress(caster) }));
    onSocket?.(socket);
  };
  try {
    for await (const bytes of socketBytes(caster, nameOf(caster), signal, send)) {
      try {
        for (const part of reader.push(bytes)) {
          answered = true;
          yield part;
        }
      } catch (error) {
        answered = true;
        throw error instanceof InputError ? new InputError(`${subject} cannot be read. ${error.message}`) : error;
      }
      if (reader.ended) return;
    }
  } catch (error) {
    if (answered || !reached) throw error;
  }
  if (!answered) throw new NotUnderstood(`${subject} hung up without an answer.${tlsHint(caster)}`);
}

const tlsHint = (caster: Caster): string => (caster.tls ? '' : ' If it needs TLS, tick TLS or use ntrips://.');

/** The error for an answer that is neither a stream nor a sourcetable. */
function failureOf(answer: Answer, caster: Caster): InputError {
  const subject = capitalised(nameOf(caster));
  if (answer.kind === 'tls')
    return new FatalLinkError(`${subject} accepts only TLS. Tick TLS, or use ntrips:// for it.`);
  if (answer.kind === 'web-page' || (answer.kind === 'refusal' && answer.status >= 300 && answer.status < 400)) {
    return new NotUnderstood(`${subject} answered with a web page. Check the port, or sign in to this network.`);
  }
  if (answer.kind !== 'refusal') return new NotUnderstood(`${subject} does not answer in NTRIP. Check the port.`);
  if ([401, 402, 403].includes(answer.status)) {
    const remedy = caster.user
      ? `Check the password of "${caster.user}", and that the account may use this mountpoint.`
      : 'It needs a user name and a password.';
    return new FatalLinkError(`${subject} refused the login (${answer.status}). ${remedy}`);
  }
  if ([400, 426, 501, 505].includes(answer.status)) {
    return new NotUnderstood(`${subject} did not understand the request (${answer.status}).${tlsHint(caster)}`);
  }
  return new InputError(`${subject} cannot serve the request now (${answer.status}).`);
}

/**
 * Asks in NTRIP 2, which most version 1 casters answer too, and changes version after each request that was not
 * understood. `gga` gives the rover's position, once there is one; it is sent under either version.
 */
export function ntripConnector(source: NtripSource, gga: () => string | undefined = () => undefined): Connector {
  let version: NtripVersion = 2;
  let hasStreamed = false;
  let refusals = 0;

  function refusal(answer: Answer): InputError {
    const absent = answer.kind === 'sourcetable' || (answer.kind === 'refusal' && answer.status === 404);
    if (!absent) {
      const failure = failureOf(answer, source);
      // A caster that allows one connection for each login goes on counting the one that was just lost.
      return hasStreamed && ++refusals <= MOST_REFUSALS ? new InputError(failure.message) : failure;
    }
    const subject = capitalised(nameOf(source));
    // Casters delist a mountpoint while its own source is down, so one that has worked is worth waiting for.
    return hasStreamed
      ? new InputError(`${subject} no longer offers the mountpoint ${source.mount}; its source may be down.`)
      : new FatalLinkError(`${subject} has no mountpoint "${source.mount}". Check its spelling and letter case.`);
  }

  async function* connect(signal: AbortSignal, onOpen: () => void): AsyncGenerator<Uint8Array> {
    let socket: Socket | undefined;
    let timer: NodeJS.Timeout | undefined;
    const sendPosition = (): void => {
      const sentence = gga();
      if (sentence && socket?.writable) socket.write(sentence);
      timer = setTimeout(sendPosition, sentence ? GGA_INTERVAL_MS : GGA_POLL_MS);
    };
    try {
      const request = { version, mount: source.mount, gga: gga() };
      for await (const part of exchange(source, request, signal, (opened) => (socket = opened))) {
        if (part.kind === 'body') {
          yield part.bytes;
        } else if (part.kind === 'stream') {
          hasStreamed = true;
          refusals = 0;
          onOpen();
          sendPosition();
        } else {
          throw refusal(part);
        }
      }
    } catch (error) {
      if (error instanceof NotUnderstood && !hasStreamed) version = version === 2 ? 1 : 2;
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  return {
    name: `the mountpoint ${source.mount} of ${formatAddress(source)}`,
    get silenceRemedy() {
      return gga()
        ? 'It has been told your position. Its stations may be down, or you may be outside its network.'
        : 'It may be waiting for your position, which the receiver has not given yet. Wait, or give an approximate one.';
    },
    connect,
  };
}

/** The caster's mountpoints, in its own order. Rejects with an `InputError` that gives the cause. */
export async function fetchSourcetable(caster: Caster, timeoutMs = SOURCETABLE_MS): Promise<MountpointEntry[]> {
  const signal = AbortSignal.timeout(timeoutMs);
  try {
    return await requestSourcetable(caster, 2, signal).catch((error: unknown) => {
      if (error instanceof NotUnderstood && !signal.aborted) return requestSourcetable(caster, 1, signal);
      throw error;
    });
  } catch (error) {
    if (!signal.aborted) throw error;
    throw new InputError(`${capitalised(nameOf(caster))} sent no list of mountpoints in time. Check the address.`);
  }
}

async function requestSourcetable(
  caster: Caster,
  version: NtripVersion,
  signal: AbortSignal,
): Promise<MountpointEntry[]> {
  const table = new ByteQueue();
  let tail = '';
  for await (const part of exchange(caster, { version, mount: '' }, signal)) {
    if (part.kind === 'sourcetable') continue;
    if (part.kind !== 'body') throw failureOf(part, caster);
    if (table.length + part.bytes.length > SOURCETABLE_LIMITS.bytes) {
      throw new InputError(`The list of ${nameOf(caster)} is over ${SOURCETABLE_LIMITS.bytes / 2 ** 20} MiB long.`);
    }
    table.append(part.bytes);
    // Content-Length is often wrong, and some casters stay connected afterwards.
    tail = tail.slice(-END_OF_SOURCETABLE.length) + Buffer.from(part.bytes).toString('latin1');
    if (tail.includes(END_OF_SOURCETABLE)) break;
  }
  return decodeSourcetable(table.peek(), nameOf(caster));
}
