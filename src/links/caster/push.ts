import type { Socket } from 'node:net';
import { InputError } from '../../formats/input-error';
import { chunkOf } from '../../formats/ntrip/chunked';
import { encodeSourceRequest } from '../../formats/ntrip/request';
import { casterText, joined, MAX_HEAD_BYTES } from '../../formats/ntrip/text';
import { capitalised, type Connector, FatalLinkError, keepConnected, TIMING } from '../connection';
import type { LinkStatus } from '../link';
import { formatAddress, type NtripSource } from '../source';
import { socketBytes } from '../tcp';
import { CASTER_LIMITS } from './limits';

/** A caster says nothing to its source once it has accepted it. */
const PUSH_TIMING = { ...TIMING, quietMs: Infinity, silenceMs: Infinity };

/** Feeds a mountpoint of another caster as its source: in NTRIP 2 with a user name, and in NTRIP 1 without. */
export class CasterPush {
  status: LinkStatus = { state: 'connecting', text: '' };
  private readonly name: string;
  private socket?: Socket;
  private hasStreamed = false;

  constructor(private readonly target: NtripSource) {
    this.name = `the caster ${formatAddress(target)}`;
    if (!target.user && /\s/.test(target.password ?? '')) {
      throw new InputError('An NTRIP 1 source password cannot hold a space. Give a user name, for NTRIP 2.');
    }
  }

  /** Never waits. What comes while the link is down is stale by the time it is up, and is not kept. */
  send(bytes: Uint8Array): void {
    const { socket } = this;
    if (!socket?.writable || bytes.length === 0) return;
    if (socket.writableLength > CASTER_LIMITS.backlogBytes) socket.destroy(new Error('it does not keep up'));
    else socket.write(this.target.user ? chunkOf(bytes) : bytes);
  }

  /** Until `signal` aborts. Rejects if a caster that has never taken the stream refuses the login or mountpoint. */
  run(onStatus: (status: LinkStatus) => void, signal: AbortSignal): Promise<void> {
    const connector: Connector = {
      name: `${this.name} as the source of ${this.target.mount}`,
      silenceRemedy: '',
      connect: (...args) => this.connect(...args),
    };
    const listener = { onData: () => undefined, onStatus: (status: LinkStatus) => onStatus((this.status = status)) };
    return keepConnected(connector, listener, signal, PUSH_TIMING);
  }

  private async *connect(signal: AbortSignal, onOpen: () => void): AsyncGenerator<Uint8Array> {
    const { target } = this;
    const request = encodeSourceRequest({ ...target, version: target.user ? 2 : 1, address: formatAddress(target) });
    let socket: Socket | undefined;
    let answer: Uint8Array = new Uint8Array();
    try {
      for await (const bytes of socketBytes(target, this.name, signal, (opened) => (socket = opened).write(request))) {
        if (this.socket) continue;
        answer = joined(answer, bytes);
        if (!answer.includes(0x0a) && answer.length < MAX_HEAD_BYTES) continue;
        this.requireAcceptance(casterText(answer));
        [this.socket, this.hasStreamed] = [socket?.setKeepAlive(true, 30_000), true];
        onOpen();
        yield new Uint8Array();
      }
    } finally {
      this.socket = undefined;
    }
  }

  private requireAcceptance(answer: string): void {
    const status = Number(/^(?:ICY|HTTP\/1\.\d) +(\d{3})\b/.exec(answer)?.[1]);
    if (status === 200 || /^OK\s/.test(answer)) return;
    const [subject, { mount }] = [capitalised(this.name), this.target];
    const Refusal = this.hasStreamed ? InputError : FatalLinkError;
    if (status === 401 || status === 403 || /^ERROR - Bad Password/i.test(answer)) {
      throw new Refusal(`${subject} refused the source's login for ${mount}. Check the password.`);
    }
    if (status === 404) throw new Refusal(`${subject} has no mountpoint ${mount}. Have its operator add it.`);
    if (status === 409 || /^ERROR - .*Mount/i.test(answer)) {
      throw new InputError(`${subject} already has a source for ${mount}, or does not know that mountpoint.`);
    }
    const remedy = this.target.user ? 'If it knows only NTRIP 1, leave the user name out.' : 'It may need a user name.';
    throw new InputError(`${subject} did not take the stream${status ? ` (${status})` : ''}. ${remedy}`);
  }
}
