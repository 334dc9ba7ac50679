import { concatenate } from '../../formats/bytes';
import { protocolsIn } from '../../formats/sniff';
import type { Knock } from '../baud-search';
import type { Connector, Opening } from '../connection';
import { Dialogue, type Outcome, PATIENCE, type Wanted } from './dialogue';
import { ESCAPE, promptIn, setUpSeptentrio } from './septentrio';
import { ALLOW_UBX_OUTPUT, setUpUblox, VERSION_POLL, versionIn } from './ublox';

export type Notify = (level: 'info' | 'warning', sentence: string) => void;

/** Each maker ignores the other's question. */
export const KNOCK: Knock = {
  bytes: concatenate([VERSION_POLL, Uint8Array.of(0x0d), ESCAPE]),
  isAnswer: (heard) => promptIn(heard) !== undefined,
};

export const SETUP_TIMING = { ...PATIENCE, restMs: 5000, rawWithinMs: 5000 };

const NO_ANSWER =
  'The receiver answers neither u-blox nor Septentrio commands. Check that the cable also carries data to it, or ' +
  "switch on its raw output (UBX, SBF or RTCM 3 MSM) with its maker's program.";

async function setUp(dialogue: Dialogue, wanted: Wanted): Promise<Outcome> {
  const identify = (heard: Uint8Array): (() => Promise<Outcome>) | undefined => {
    const [version, port] = [versionIn(heard), promptIn(heard)];
    if (version !== undefined) return () => setUpUblox(dialogue, version);
    return port === undefined ? undefined : () => setUpSeptentrio(dialogue, port, wanted);
  };
  const proceed =
    (await dialogue.ask(KNOCK.bytes, identify)) ??
    (await dialogue.ask(concatenate([ALLOW_UBX_OUTPUT, VERSION_POLL]), identify));
  return proceed ? proceed() : { done: false, text: NO_ANSWER };
}

/** A receiver that restarts behind an open port forgets its settings, so they are made again when its output stops. */
async function keepSetUp(
  dialogue: Dialogue,
  wanted: Wanted,
  notify: Notify,
  timing: typeof SETUP_TIMING,
): Promise<never> {
  const rawIn = (heard: Uint8Array): true | undefined =>
    [...protocolsIn(heard)].some((name) => name !== 'nmea') || undefined;
  for (let said = ''; ;) {
    const { done, text } = await setUp(dialogue, wanted);
    if (text !== said) notify(done ? 'info' : 'warning', text);
    said = text;
    do await dialogue.listen(timing.restMs, () => undefined);
    while (await dialogue.listen(timing.rawWithinMs, rawIn));
  }
}

/** Switches on the receiver's raw messages on every connection. All that it sends meanwhile is passed on. */
export function withRawOutput(connector: Connector, wanted: Wanted, notify: Notify, timing = SETUP_TIMING): Connector {
  async function* connect(signal: AbortSignal, onOpen: (opening?: Opening) => void): AsyncGenerator<Uint8Array> {
    const over = new AbortController();
    let dialogue: Dialogue | undefined;
    const begin = (opening?: Opening): void => {
      onOpen(opening);
      if (!opening?.write) return;
      dialogue = new Dialogue(opening.write, over.signal, timing);
      keepSetUp(dialogue, wanted, notify, timing).catch((error: unknown) => {
        if (!over.signal.aborted)
          notify('warning', `Setting up the receiver met a defect in Trigpoint (${String(error)}).`);
      });
    };
    try {
      for await (const bytes of connector.connect(signal, begin)) {
        yield bytes;
        dialogue?.hear(bytes);
      }
    } finally {
      over.abort();
    }
  }
  return { ...connector, connect };
}
