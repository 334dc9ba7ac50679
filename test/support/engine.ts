import { concatenate } from '../../src/formats/bytes';
import { CorrectionAssembler } from '../../src/formats/corrections/stream';
import { RtcmFramer } from '../../src/formats/rtcm/frame';
import { RoverEngine } from '../../src/rover/engine';
import { DEFAULT_SETTINGS } from '../../src/rover/settings';
import { Demo } from '../../src/simulator/demo';

export const framesOf = (bytes) => new RtcmFramer().push(bytes);

/** The instants of a correction stream that arrives in these chunks. */
export function instantsIn(...chunks) {
  const [framer, assembler] = [new RtcmFramer(), new CorrectionAssembler('stream')];
  const frames = [...chunks.flatMap((chunk) => framer.push(chunk)), ...framer.end()];
  return [...frames.flatMap((frame) => assembler.push(frame)), ...assembler.end()];
}

/** Solves a recording as `solve` does, and gives `{ solutions, notices }`. */
export function solveBytes(receiver, corrections, settings = {}, products = {}) {
  const engine = new RoverEngine({
    settings: { ...DEFAULT_SETTINGS, ...settings },
    products: { ephemerides: [], antennas: [], ...products },
    receiverName: 'rover',
    correctionsName: 'stream',
    pacing: 'recorded',
  });
  const outputs = [
    ...engine.push('corrections', corrections),
    ...engine.end('corrections'),
    ...engine.push('receiver', receiver),
    ...engine.end('receiver'),
  ];
  return {
    solutions: outputs.flatMap((output) => output.solution ?? []),
    notices: outputs.flatMap((output) => output.text ?? []),
  };
}

/** A dual-band rover among four simulated stations, all at 30 s. The first epoch holds the network's warm-up. */
export function simulate(count, options = {}) {
  const intervals = { roverIntervalS: 30, stationIntervalS: 30 };
  const demo = new Demo({ ...intervals, roverBands: ['1', '2'], roverGrade: 'geodetic', ...options });
  const epochs = Array.from({ length: count }, () => demo.next());
  const [receiver, corrections] = ['receiver', 'corrections'].map((link) =>
    concatenate(epochs.map((each) => each[link])),
  );
  return { epochs, receiver, corrections, truth: demo.trueRoverEcef };
}
