import type { Command } from 'commander';
import type { CorrectionEpoch } from '../formats/corrections/messages';
import { CorrectionAssembler } from '../formats/corrections/stream';
import { InputError } from '../formats/input-error';
import { RtcmFramer } from '../formats/rtcm/frame';
import { Unpacker } from '../formats/unpack';
import type { Vector3 } from '../gnss/vector';
import { decodeFile } from '../links/files';
import { refuseIfInput, writeWhole } from '../links/output-file';
import { isNearGround, VIRTUAL_REACH_M, VirtualNetwork, VirtualStream } from '../rover/virtual/virtual-stream';
import { earthCentred } from './arguments';
import { say, warn } from './terminal';

interface VrsFlags {
  readonly corrections: string;
  readonly at: Vector3;
  readonly out: string;
}

/** With fewer phases than this an RTK rover cannot fix. */
const LEAST_PHASES = 5;

export function addVrsCommand(program: Command): void {
  program
    .command('vrs')
    .description('turn corrections into a virtual reference station in RTCM 3, for any RTK software')
    .requiredOption('--corrections <file>', 'corrections made by "trigpoint network"')
    .requiredOption('--at <x,y,z>', "the station's place, near the rover and at its height", earthCentred(isNearGround))
    .requiredOption('--out <file>', 'the RTCM 3 file to write')
    .action(makeStation);
}

function* instantsIn(path: string): Generator<CorrectionEpoch> {
  const [unpacker, framer, assembler] = [new Unpacker(path), new RtcmFramer(), new CorrectionAssembler(path)];
  for (const chunk of decodeFile(path, unpacker)) yield* framer.push(chunk).flatMap((frame) => assembler.push(frame));
  yield* framer.end().flatMap((frame) => assembler.push(frame));
  yield* assembler.end();
  if (unpacker.warning) warn(unpacker.warning);
  if (framer.damagedFrames > 0) warn(`${path} has damaged frames, which were left out (${framer.damagedFrames}).`);
}

function makeStation({ corrections, at, out }: VrsFlags): void {
  refuseIfInput(out, [corrections]);
  const [network, station] = [new VirtualNetwork(), new VirtualStream(at)];
  const epochs = { made: 0, weak: 0 };
  const nearest = (): string => `${((network.nearestStationM(at) ?? 0) / 1000).toFixed(1)} km from the nearest station`;
  function* stream(): Generator<Uint8Array> {
    for (const instant of instantsIn(corrections)) {
      network.accept(instant);
      if ((network.nearestStationM(at) ?? 0) > VIRTUAL_REACH_M) {
        throw new InputError(`--at is ${nearest()} of ${corrections}, and the most is ${VIRTUAL_REACH_M / 1000} km.`);
      }
      const bytes = station.encode(network, instant.time);
      if (bytes.length === 0) continue;
      epochs.made++;
      if (station.phaseCount < LEAST_PHASES) epochs.weak++;
      yield bytes;
    }
    if (epochs.made === 0) {
      throw new InputError(`${corrections} holds no Trigpoint corrections. Make them with "trigpoint network".`);
    }
  }
  writeWhole(out, stream());
  if (epochs.weak > epochs.made / 10) {
    warn(`At ${epochs.weak} epochs the network knows the atmosphere there too poorly for a rover to fix.`);
  }
  say(`Made ${epochs.made} epochs of a virtual station ${nearest()}.`);
}
