// u-blox 6 Receiver Description (GPS.G6-SW-10018) for CFG-MSG, CFG-PRT and ACK; the F9 interface description for
// CFG-VALSET. Neither CFG-CFG nor a layer other than RAM is ever sent, so nothing outlasts the receiver's power.
import { byteText } from '../../formats/ntrip/text';
import { type UbxFrame, ubxFrameOf, UbxFramer } from '../../formats/ubx/frame';
import type { Dialogue, Outcome } from './dialogue';

const [ACK_NAK, ACK_ACK, CFG_PRT, CFG_MSG, CFG_VALSET, MON_VER] = [0x0500, 0x0501, 0x0600, 0x0601, 0x068a, 0x0a04];
const [NAV_POSLLH, RXM_RAW, RXM_SFRB, RXM_SFRBX, RXM_RAWX] = [0x0102, 0x0210, 0x0211, 0x0213, 0x0215];

const FIRST_PROTOCOL_WITH_KEYS = 27;
const RAM_LAYER = 0x01;
/** UART1, UART2 and USB, by their number in CFG-PRT, with their CFG-…OUTPROT-UBX keys. */
const UBX_OUTPUT_KEYS = new Map([
  [1, 0x10740001],
  [2, 0x10760001],
  [3, 0x10780001],
]);
/** CFG-MSGOUT-UBX_RXM_RAWX, _RXM_SFRBX and _NAV_POSLLH for port 0. The other ports' keys follow by their numbers. */
const MESSAGE_RATE_KEYS = [0x209102a4, 0x20910231, 0x20910029];

const poll = (type: number): Uint8Array => ubxFrameOf(type, new Uint8Array());
export const VERSION_POLL = poll(MON_VER);

function framesIn(heard: Uint8Array): UbxFrame[] {
  const framer = new UbxFramer();
  return [...framer.push(heard), ...framer.end()];
}

const payloadIn = (heard: Uint8Array, wanted: number): Uint8Array | undefined =>
  framesIn(heard).find(({ type, payload }) => type === wanted && payload.length > 0)?.payload;

/** MON-VER's strings, such as `PROTVER=27.11` and `MOD=ZED-F9P`. */
export function versionIn(heard: Uint8Array): string | undefined {
  const payload = payloadIn(heard, MON_VER);
  return payload && byteText(payload);
}

/** Sets each key, all of which hold one byte, to 1. */
function keysOn(keys: readonly number[]): Uint8Array {
  const items = keys.flatMap((key) => [key & 0xff, (key >> 8) & 0xff, (key >> 16) & 0xff, key >>> 24, 1]);
  return Uint8Array.of(0, RAM_LAYER, 0, 0, ...items);
}

/** For a receiver that is set to send NMEA alone, and so answers nothing. */
export const ALLOW_UBX_OUTPUT = ubxFrameOf(CFG_VALSET, keysOn([...UBX_OUTPUT_KEYS.values()]));

type Verdict = 'accepted' | 'refused' | undefined;

function command(dialogue: Dialogue, type: number, payload: Uint8Array): Promise<Verdict> {
  return dialogue.ask(ubxFrameOf(type, payload), (heard) => {
    const answer = framesIn(heard).find(
      (frame) => [ACK_ACK, ACK_NAK].includes(frame.type) && ((frame.payload[0] << 8) | frame.payload[1]) === type,
    );
    return answer && (answer.type === ACK_ACK ? 'accepted' : 'refused');
  });
}

async function byKeys(dialogue: Dialogue): Promise<[Verdict, string]> {
  const port = (await dialogue.ask(poll(CFG_PRT), (heard) => payloadIn(heard, CFG_PRT)))?.[0];
  // Other ports may feed a radio, so they are touched only when the receiver does not say which is ours.
  const ports = port === undefined ? [...UBX_OUTPUT_KEYS.keys()] : [port];
  const keys = ports.flatMap((each) => MESSAGE_RATE_KEYS.map((key) => key + each));
  return [await command(dialogue, CFG_VALSET, keysOn(keys)), 'RXM-RAWX and RXM-SFRBX'];
}

async function byMessages(dialogue: Dialogue): Promise<[Verdict, string]> {
  // The three-byte form sets the rate on the port that it arrives on.
  const switchOn = (type: number): Promise<Verdict> =>
    command(dialogue, CFG_MSG, Uint8Array.of(type >> 8, type & 0xff, 1));
  let [navigation, names] = [RXM_SFRBX, 'RXM-RAWX and RXM-SFRBX'];
  let verdict = await switchOn(RXM_RAWX);
  if (verdict === 'refused') {
    [navigation, names] = [RXM_SFRB, 'RXM-RAW and RXM-SFRB'];
    verdict = await switchOn(RXM_RAW);
  }
  if (verdict === 'accepted') verdict = await switchOn(navigation);
  if (verdict === 'accepted') await switchOn(NAV_POSLLH);
  return [verdict, names];
}

export async function setUpUblox(dialogue: Dialogue, version: string): Promise<Outcome> {
  const model = `u-blox ${/MOD=([\w-]{1,30})/.exec(version)?.[1] ?? 'receiver'}`;
  await dialogue.settle();
  const hasKeys = Number(/PROTVER[= ](\d+)/.exec(version)?.[1]) >= FIRST_PROTOCOL_WITH_KEYS;
  const [verdict, names] = await (hasKeys ? byKeys(dialogue) : byMessages(dialogue));
  if (verdict === 'accepted') {
    return { done: true, text: `The ${model} has switched on ${names}, until it is next switched off.` };
  }
  const text = verdict
    ? `The ${model} refused to send raw observations. Only some models can, such as the F9P, M8P, M8T, 6T and 4T.`
    : `The ${model} did not confirm that its raw messages are on. Its link may be overloaded: raise its baud rate.`;
  return { done: false, text };
}
