import type { Decoder } from '../../formats/decoder';
import type { Probe } from './kinds';

export const findsFrame =
  <Frame>(framer: Decoder<Frame>, isWanted: (frame: Frame) => boolean): Probe =>
  (piece) =>
    framer.push(piece).some(isWanted);
