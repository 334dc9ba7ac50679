import { createServer } from 'node:net';
import { describe, expect, it } from 'vitest';
import { protocolsIn } from '../../src/formats/sniff';
import { KNOCK, withRawOutput } from '../../src/links/raw-output';
import { serialConnector } from '../../src/links/serial';
import { tcpConnector } from '../../src/links/tcp';
import { itNeeds } from '../support/needs';
import { until } from '../support/programs';
import { attach, GGA, onSerialPort, septentrio, ublox } from '../support/receivers';
import { listen } from '../support/servers';
import { watch } from './watch';

const F9P = {
  version: ['EXT CORE 1.00', 'PROTVER=27.11', 'MOD=ZED-F9P'],
  messages: [0x0215, 0x0213, 0x0102],
  keys: true,
};
const M8T = { version: ['2.01', 'PROTVER 15.00'], messages: [0x0215, 0x0213, 0x0102] };
const LEA_4T = { version: ['5.00 Jan 09 2006'], messages: [0x0210, 0x0211, 0x0102] };
const QUICK = { answerMs: 500, tries: 2, restMs: 50, rawWithinMs: 1000 };
/** For a receiver that is not going to answer. */
const HASTY = { ...QUICK, answerMs: 100 };

function setUp(connector, timing = QUICK, wanted = { l6: false }) {
  const notices = [];
  const link = watch(withRawOutput(connector, wanted, (level, text) => notices.push(`${level}: ${text}`), timing));
  return { ...link, notices, told: (pattern) => until(() => notices.find((text) => pattern.test(text))) };
}

const onPort = async (receiver, baud = 115_200, actual = undefined) =>
  serialConnector({ kind: 'serial', path: (await onSerialPort(receiver, actual)).path, baud }, KNOCK);

async function onTcp(receiver) {
  const attached = Promise.withResolvers();
  const port = await listen(createServer((socket) => attached.resolve(socket)));
  return {
    connector: tcpConnector({ kind: 'tcp', host: '127.0.0.1', port }),
    line: attached.promise.then((socket) => attach(receiver, socket, socket)),
  };
}

/** Without the polls, and without what was sent twice because the answer was late. */
const changes = ({ commands }) => [...new Set(commands)].filter((command) => command.length > 4);

describe('switching on raw messages', () => {
  // The bytes are laid out by hand from u-blox's documents: class, id, payload.
  const VALSET_IN_RAM = '068a' + '00' + '01' + '0000';
  const USB_KEYS = 'a702912001' + '3402912001' + '2c00912001';

  itNeeds('socat')('sets the keys of an F9P for its own port, in RAM alone', async () => {
    const receiver = ublox(F9P);
    const link = setUp(await onPort(receiver));
    expect(await link.told(/switched on/)).toMatch(/^info: The u-blox ZED-F9P has switched on RXM-RAWX and RXM-SFRBX/);
    expect(changes(receiver)).toEqual([VALSET_IN_RAM + USB_KEYS]);
  });

  itNeeds('socat')('uses CFG-MSG for an M8T, and falls back to RXM-RAW for an LEA-4T', async () => {
    const [newer, older] = [ublox(M8T), ublox(LEA_4T)];
    const links = [setUp(await onPort(newer)), setUp(await onPort(older))];
    await links[0].told(/switched on RXM-RAWX and RXM-SFRBX/);
    await links[1].told(/switched on RXM-RAW and RXM-SFRB,/);
    expect(changes(newer)).toEqual(['0601021501', '0601021301', '0601010201']);
    expect(changes(older)).toEqual(['0601021501', '0601021001', '0601021101', '0601010201']);
  });

  itNeeds('socat')('finds the rate of a silent Septentrio, and leaves its logging alone', async () => {
    const receiver = septentrio();
    const link = setUp(await onPort(receiver, 'auto', 38_400), QUICK, { l6: true });
    await link.told(/^info: The Septentrio has switched on MeasEpoch, QZSRawL6 and ephemerides for USB1/);
    await link.said(/at 38400 baud/);
    await until(() => protocolsIn(link.bytes()).has('sbf'));
    expect([...new Set(receiver.commands)]).toEqual([
      'getSBFOutput, all',
      'setDataInOut, USB1, , +SBF',
      'setSBFOutput, Stream9, USB1, +MeasEpoch+GPSNav+GLONav+GALNav+BDSNav+QZSNav+PVTGeodetic, sec1',
      'exeSBFOnce, USB1, GPSNav+GLONav+GALNav+BDSNav+QZSNav',
      'setSBFOutput, Stream9, USB1, +QZSRawL6, sec1',
    ]);
  });

  it('lets an F9P that sends only NMEA answer, over TCP, and passes on every byte meanwhile', async () => {
    const { connector, line } = await onTcp(ublox({ ...F9P, mute: true }));
    const link = setUp(connector);
    await link.told(/switched on/);
    const sent = (await line).sent();
    await until(() => link.bytes().length >= sent.length);
    expect(link.bytes().subarray(0, sent.length)).toEqual(sent);
  });

  it('does it again for a receiver that has restarted behind an open link', async () => {
    const receiver = ublox(F9P);
    await setUp((await onTcp(receiver)).connector).told(/switched on/);
    receiver.on.clear();
    await until(() => receiver.on.has(0x0215));
  });

  it.each([
    ['a model with no raw output', ublox({ ...M8T, messages: [] }), QUICK, /refused to send raw observations/],
    ['no acknowledgement', ublox({ ...M8T, acknowledges: false }), QUICK, /did not confirm/],
    [
      'a locked Septentrio',
      septentrio({ refuses: 'setSBFOutput' }),
      QUICK,
      /refused setSBFOutput \("SBFOutput: Not authorized!"\)/,
    ],
    ['another make', { hear: () => [], epoch: () => [GGA] }, HASTY, /neither u-blox nor Septentrio/],
  ])('warns of %s, and never claims success', async (_, receiver, timing, message) => {
    const link = setUp((await onTcp(receiver)).connector, timing);
    expect(await link.told(message)).toMatch(/^warning/);
    expect(link.notices.filter((text) => text.startsWith('info'))).toEqual([]);
  });
});
