import type { Decoder } from './decoder';
import { RtcmFramer } from './rtcm/frame';
import { SbfFramer } from './sbf/frame';
import { UbxFramer } from './ubx/frame';

export type WireProtocol = 'ubx' | 'rtcm' | 'sbf' | 'nmea';

const NMEA_SENTENCE = /\$([A-Z][A-Z\d]{2,9},[ -#%-)+-~]{0,400})\*([\dA-Fa-f]{2})/g;

function hasNmea(bytes: Uint8Array): boolean {
  const checksumOf = (text: string): number => [...text].reduce((sum, letter) => sum ^ letter.charCodeAt(0), 0);
  const sentences = new TextDecoder('latin1').decode(bytes).matchAll(NMEA_SENTENCE);
  return [...sentences].some(([, text, checksum]) => checksumOf(text) === parseInt(checksum, 16));
}

const hasFrame = (framer: Decoder<unknown>, bytes: Uint8Array): boolean =>
  framer.push(bytes).length + framer.end().length > 0;

/** The protocols that have a whole frame with a right checksum in these bytes. A wrong baud rate gives none. */
export function protocolsIn(bytes: Uint8Array): ReadonlySet<WireProtocol> {
  const found = new Set<WireProtocol>();
  if (hasFrame(new UbxFramer(), bytes)) found.add('ubx');
  if (hasFrame(new RtcmFramer(), bytes)) found.add('rtcm');
  if (hasFrame(new SbfFramer(), bytes)) found.add('sbf');
  if (hasNmea(bytes)) found.add('nmea');
  return found;
}
