import type { Connector } from './connection';
import { ntripConnector } from './ntrip-client';
import { KNOCK, type Notify, withRawOutput } from './raw-output';
import type { Wanted } from './raw-output/dialogue';
import type { NtripSource, SerialSource, TcpSource } from './source';
import { tcpConnector } from './tcp';

export type LiveSource = SerialSource | TcpSource | NtripSource;

/** The native serial module is loaded only when a serial port is used. */
export async function connectorOf(source: LiveSource, gga?: () => string | undefined): Promise<Connector> {
  if (source.kind === 'serial') return (await import('./serial')).serialConnector(source);
  return source.kind === 'tcp' ? tcpConnector(source) : ntripConnector(source, gga);
}

/** For a receiver whose raw messages are to be switched on. */
export async function receiverConnector(source: LiveSource, wanted: Wanted, notify: Notify): Promise<Connector> {
  const connector =
    source.kind === 'serial' ? (await import('./serial')).serialConnector(source, KNOCK) : await connectorOf(source);
  return withRawOutput(connector, wanted, notify);
}
