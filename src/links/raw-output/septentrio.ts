// mosaic-X5 Reference Guide 4.14.10, sections 3.1 and 3.2. Commands change only the current configuration, which is
// in RAM; exeCopyConfigFile, which would make it last, is never sent.
import { byteText, textBytes } from '../../formats/ntrip/text';
import type { Dialogue, Outcome, Wanted } from './dialogue';

/** Makes a port take commands, whatever it was doing, and so brings the prompt. */
export const ESCAPE = textBytes('SSSSSSSSSS\r');

const EPHEMERIDES = 'GPSNav+GLONav+GALNav+BDSNav+QZSNav';
const BLOCKS = `MeasEpoch+${EPHEMERIDES}+PVTGeodetic`;
const LONGEST_FAULT = 200;
const PROMPT = String.raw`((?:COM|USB|OTG|IP[SR\d]|BT\d)\d)>`;

/** The receiver's name for this connection, such as `USB1` or `IP10`. */
export const promptIn = (heard: Uint8Array): string | undefined => new RegExp(PROMPT).exec(byteText(heard))?.[1];

class Refusal extends Error {}

/** A reply is never broken by other output. It begins `$R:` and the command, or `$R?` and the fault. */
async function command(dialogue: Dialogue, line: string): Promise<string> {
  const [name] = line.split(',');
  const reply = new RegExp(String.raw`\$R(?:: ${name}|\?)[\t\r\n -#%-~]*?(?=${PROMPT})`);
  const text = await dialogue.ask(textBytes(`${line}\r`), (heard) => reply.exec(byteText(heard))?.[0]);
  if (text === undefined) throw new Refusal(`did not confirm ${name}`);
  if (!text.startsWith('$R?')) return text;
  const [fault] = text
    .slice(3, LONGEST_FAULT)
    .trim()
    .split(/[\r\n]/);
  throw new Refusal(`refused ${name} ("${fault}")`);
}

/** One that already brings observations to this port, or else an unused one, so that no logging is disturbed. */
async function chooseStream(dialogue: Dialogue, port: string): Promise<{ stream: string; interval: string }> {
  const listing = await command(dialogue, 'getSBFOutput, all');
  const streams = [...listing.matchAll(/SBFOutput, *(Stream\d+), *(\w+), *([\w+]+), *(\w+)/g)].map(
    ([, stream, to, blocks, interval]) => ({ stream, to, blocks, interval }),
  );
  const ours = streams.find(
    ({ to, blocks, interval }) => to === port && /MeasEpoch/.test(blocks) && interval !== 'off',
  );
  const unused = streams.findLast(({ blocks }) => blocks === 'none');
  if (ours) return ours;
  if (!unused) throw new Refusal('has no SBF stream free');
  return { stream: unused.stream, interval: 'sec1' };
}

export async function setUpSeptentrio(dialogue: Dialogue, port: string, { l6 }: Wanted): Promise<Outcome> {
  try {
    await dialogue.settle();
    const { stream, interval } = await chooseStream(dialogue, port);
    await command(dialogue, `setDataInOut, ${port}, , +SBF`);
    await command(dialogue, `setSBFOutput, ${stream}, ${port}, +${BLOCKS}, ${interval}`);
    // An ephemeris is otherwise sent only when it changes, which can take two hours.
    await command(dialogue, `exeSBFOnce, ${port}, ${EPHEMERIDES}`);
    if (l6) await command(dialogue, `setSBFOutput, ${stream}, ${port}, +QZSRawL6, ${interval}`);
    const blocks = `MeasEpoch${l6 ? ', QZSRawL6' : ''} and ephemerides`;
    return { done: true, text: `The Septentrio has switched on ${blocks} for ${port}, until it is next switched off.` };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { done: false, text: `The Septentrio ${error.message}. Set its SBF output in its web interface.` };
  }
}
