import type { Socket } from 'node:net';

export const CASTER_LIMITS = {
  connections: 4096,
  /** Generous, since a mobile network puts many rovers behind one address. */
  connectionsPerAddress: 256,
  connectionsFromLoopback: 4096,
  /** On a mountpoint that needs a position, each client costs a computation of its own. */
  virtualStations: 500,
  /** For a client to send its request, and again to take the last of a response. */
  patienceMs: 10_000,
  /** What may wait for one client, beyond the system's own buffer, before it is dropped. */
  backlogBytes: 2 ** 20,
  /** What a client may send in a second. A receiver's whole NMEA output is well within it. */
  uploadBytes: 2 ** 17,
};

export type Limits = typeof CASTER_LIMITS;

/** Sends the last bytes, and does not wait for ever on a client that neither reads nor hangs up. */
export function finish(socket: Socket, bytes: Uint8Array, { patienceMs }: Limits): void {
  if (socket.destroyed) return;
  const timer = setTimeout(() => socket.destroy(), patienceMs).unref();
  socket.once('close', () => clearTimeout(timer)).end(bytes);
}
