// Receivers that answer commands as their makers' documents say, behind a pseudo-terminal or a socket.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ubxFrameOf, UbxFramer } from '../../src/formats/ubx/frame';
import { temporaryFolder, until } from './programs';
import { sbfBlockOf } from './sbf';

/** The textbook sentence, near Munich. */
export const GGA = '$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n';

const hex = (bytes) => Buffer.from(bytes).toString('hex');

/**
 * `messages` are the UBX types that this model has. `keys` makes it a generation 9, on USB. `commands` lists what it
 * was sent, as class, id and payload in hexadecimal.
 */
export function ublox({ version, messages, keys = false, mute = false, acknowledges = true }) {
  const USB_KEYS = { 0x209102a7: 0x0215, 0x20910234: 0x0213, 0x2091002c: 0x0102 };
  const framer = new UbxFramer();
  const on = new Set();
  const commands = [];

  function obey({ type, payload }) {
    const bytes = Buffer.from(payload);
    const verdict = (ok) =>
      acknowledges ? [ubxFrameOf(ok ? 0x0501 : 0x0500, Uint8Array.of(type >> 8, type & 255))] : [];
    const switchOn = (types) => types.every((each) => messages.includes(each)) && types.every((each) => on.add(each));
    commands.push(hex([type >> 8, type & 255, ...payload]));
    if (type === 0x0a04) return [ubxFrameOf(type, Buffer.from(version.map((text) => text.padEnd(30, '\0')).join('')))];
    if (type === 0x0600) return [ubxFrameOf(type, Uint8Array.of(3, ...new Uint8Array(19))), ...verdict(true)];
    if (type === 0x0601) return verdict(!keys && switchOn([bytes.readUInt16BE(0)]));
    if (type !== 0x068a || !keys) return verdict(false);
    const set = Array.from({ length: (bytes.length - 4) / 5 }, (_, index) => bytes.readUInt32LE(4 + 5 * index));
    if (set.includes(0x10780001)) mute = false;
    return verdict(switchOn(set.flatMap((key) => USB_KEYS[key] ?? [])));
  }

  return {
    on,
    commands,
    hear: (bytes) => framer.push(bytes).flatMap((frame) => obey(frame).filter(() => !mute)),
    epoch: () => [GGA, ...[...on].map((type) => ubxFrameOf(type, new Uint8Array(16)))],
  };
}

/** Silent until it is told otherwise, as it leaves the factory. Its last stream logs to its own disk. */
export function septentrio({ refuses } = {}) {
  const commands = [];
  let typed = '';
  let isOn = false;
  const streams = Array.from(
    { length: 10 },
    (_, at) => `  SBFOutput, Stream${at + 1}, ${at < 9 ? 'none, none, off' : 'DSK1, MeasEpoch+GPSNav, sec30'}\r\n`,
  );

  function obey(line) {
    if (line === '' || line.endsWith('SSSSSSSSSS')) return 'USB1>';
    const [name] = line.split(',');
    if (!/^[a-z]\w+$/i.test(name)) return `$R? ${line.replace(/[^ -~]/g, '')}: Invalid command!\r\nUSB1>`;
    commands.push(line);
    if (name === refuses) return '$R? SBFOutput: Not authorized!\r\nUSB1>';
    isOn ||= name === 'setSBFOutput';
    return `$R: ${line}\r\n${name === 'getSBFOutput' ? streams.join('') : ''}USB1>`;
  }

  return {
    commands,
    hear(bytes) {
      const lines = (typed + bytes.toString('latin1')).split('\r');
      typed = lines.pop();
      return lines.map(obey);
    },
    epoch: () => (isOn ? [sbfBlockOf(4027, new Uint8Array(12))] : []),
  };
}

/** Lets `receiver` talk through a pair of streams, ten epochs a second. `sent` is all that it has said. */
export function attach(receiver, input, output, isUnderstood = () => true) {
  const sent = [];
  const say = (parts) => {
    if (parts.length === 0 || !output.writable) return;
    const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
    // At a wrong rate a UART makes bytes of the edges that it happens to sample.
    output.write(isUnderstood() ? (sent.push(bytes), bytes) : bytes.map((byte) => (byte * 37) | 0x80));
  };
  input.on('data', (bytes) => isUnderstood() && say(receiver.hear(bytes)));
  output.on('error', () => undefined);
  const timer = setInterval(() => say(receiver.epoch()), 100);
  onTestFinished(() => clearInterval(timer));
  return { sent: () => Buffer.concat(sent) };
}

/** `receiver` on a pseudo-terminal. With a `baud`, it is understood only while the terminal is set to that rate. */
export async function onSerialPort(receiver, baud) {
  const path = join(temporaryFolder(), 'port');
  const socat = spawn('socat', ['STDIO', `PTY,link=${path},rawer`]);
  const closed = once(socat, 'close');
  onTestFinished(async () => void (socat.kill('SIGKILL'), await closed));
  await until(() => existsSync(path));
  const isUnderstood = () => !baud || Number(execFileSync('stty', ['-F', path, 'speed'])) === baud;
  return { path, ...attach(receiver, socat.stdout, socat.stdin, isUnderstood) };
}
