import type { Command } from 'commander';
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { numberBetween } from '../src/cli/arguments';
import { concatenate } from '../src/formats/bytes';
import { InputError } from '../src/formats/input-error';
import { encodeStreamHead } from '../src/formats/ntrip/response';
import { NtripCaster } from '../src/links/ntrip-caster';
import { replayEntry } from '../src/links/replay-caster';
import { Demo } from '../src/simulator/demo';
import { printTable, type Row } from './table';

/** Enough in all to fill the system's buffers for the stalled rover, and then the caster's. */
const ROUNDS = 160;
const ROUND_BYTES = 40_000;
const LONGEST_MS = 240_000;

interface Tally {
  bytes: number;
  checksum: number;
}

function count(tally: Tally, bytes: Uint8Array): void {
  tally.bytes += bytes.length;
  tally.checksum = crc32(bytes, tally.checksum);
}

export function addCasterRoversBenchmark(program: Command): void {
  program
    .command('caster-rovers')
    .description('rovers on loopback, one of them stalled: what they receive, and the memory of caster and rovers')
    .option('--rovers <count>', 'how many', numberBetween(2, 2000, 'from 2 to 2000'), 1000)
    .action(({ rovers }: { rovers: number }) => measure(Math.round(rovers)));
}

async function measure(roverCount: number): Promise<void> {
  const deadlineMs = performance.now() + LONGEST_MS;
  const until = async (condition: () => boolean): Promise<void> => {
    for (; !condition(); await sleep(2)) {
      if (performance.now() > deadlineMs) throw new InputError('The rovers did not all receive the stream in time.');
    }
  };
  const caster = new NtripCaster();
  const mountpoint = caster.addMountpoint(replayEntry('BENCH'));
  const port = await caster.listen(0);
  const [sockets, tallies, buffer]: [Socket[], Tally[], Buffer] = [[], [], Buffer.alloc(2 ** 16)];
  try {
    for (let k = 0; k < roverCount; k++) {
      const tally = { bytes: 0, checksum: 0 };
      const isStalled = k === 0;
      const callback = (length: number): boolean => (count(tally, buffer.subarray(0, length)), !isStalled);
      const socket = connect({ host: '127.0.0.1', port, onread: { buffer, callback } });
      sockets.push(socket.on('error', () => socket.destroy()));
      await once(socket, 'connect');
      socket.write('GET /BENCH HTTP/1.0\r\n\r\n');
      if (!isStalled) tallies.push(tally);
    }
    await until(() => mountpoint.clientCount === roverCount);

    const instants = new Demo().next().corrections;
    const block = concatenate(Array.from({ length: Math.ceil(ROUND_BYTES / instants.length) }, () => instants));
    const [sent, rows]: [Tally, Row[]] = [{ bytes: 0, checksum: 0 }, []];
    count(sent, encodeStreamHead(1));
    const before = process.cpuUsage();
    for (let round = 1; round <= ROUNDS; round++) {
      mountpoint.send(block.slice());
      count(sent, block);
      await until(() => tallies.every(({ bytes }) => bytes >= sent.bytes));
      if (round !== 1 && round % (ROUNDS / 4) !== 0) continue;
      const { user, system } = process.cpuUsage(before);
      rows.push({
        'Sent to each (MB)': (sent.bytes / 1e6).toFixed(2),
        Connected: mountpoint.clientCount,
        'With every byte': tallies.filter(({ checksum }) => checksum === sent.checksum).length,
        'Resident (MB)': (process.memoryUsage.rss() / 1e6).toFixed(0),
        'CPU (s)': ((user + system) / 1e6).toFixed(1),
      });
    }
    printTable(rows);
  } finally {
    for (const socket of sockets) socket.destroy();
    await caster.close(true);
  }
}
