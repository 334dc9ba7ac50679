import { SECONDS_PER_WEEK } from '../../gnss/time';
import { BitReader, BitWriter, EndOfBitsError } from '../bits';
import { L6_DATA, type L6Frame } from './l6-frame';
import { readMessage, type Mask, type Reading } from './message-reader';
import type { CssrMessage } from './messages';

const FRAMES = 5;

function joined(frames: readonly L6Frame[]): Uint8Array {
  const writer = new BitWriter();
  for (const { bytes } of frames) writer.copy(new BitReader(bytes).skip(L6_DATA.firstBit), L6_DATA.bits);
  return writer.toBytes();
}

/** The messages up to the first that cannot be read, and whether only zeros follow them. */
function readAll(frames: readonly L6Frame[], mask: Mask | undefined): { readings: Reading[]; whole: boolean } {
  const bytes = joined(frames);
  const reader = new BitReader(bytes);
  const spareBits = reader.remainingBits - frames.length * L6_DATA.bits;
  const readings: Reading[] = [];
  let leftBits = reader.remainingBits;
  try {
    for (let reading; (reading = readMessage(reader, mask)) && reader.remainingBits >= spareBits;) {
      readings.push(reading);
      mask = reading.mask;
      leftBits = reader.remainingBits;
    }
  } catch (error) {
    if (!(error instanceof EndOfBitsError)) throw error;
  }
  const rest = new BitReader(bytes).skip(bytes.length * 8 - leftBits);
  while (rest.remainingBits > 0) if (rest.unsigned(Math.min(24, rest.remainingBits))) return { readings, whole: false };
  return { readings, whole: true };
}

const secondOf = ({ message, mask }: Reading): number => message?.secondOfWeek ?? mask?.secondOfWeek ?? NaN;

/**
 * Joins the frames of one satellite and generator into subframes of five, across which the messages run. Frames are not
 * numbered, so one that is missing shows only later. Messages beyond the first frame are therefore held until the
 * subframe has proved whole: five frames in a row, which read to their end. Frames without a time could have lost
 * exactly five from their middle, so they also wait for the next subframe to show that it is 5 s later.
 */
export class SubframeAssembler {
  private frames: L6Frame[] = [];
  private mask?: Mask;
  /** What the subframe's first frame gave. */
  private opening: readonly Reading[] = [];
  private held: readonly Reading[] = [];

  push(frame: L6Frame): CssrMessage[] {
    const last = this.frames.at(-1);
    // A receiver with two channels may have both on one satellite.
    if (last && gapS(frame, last) === 0) return [];
    const readings = frame.startsSubframe ? this.open(frame) : this.extend(frame);
    return readings.flatMap(({ message }) => message ?? []);
  }

  private open(frame: L6Frame): Reading[] {
    const { opening: before, held } = this;
    const { readings } = readAll([frame], this.mask);
    this.frames = [frame];
    this.opening = readings;
    this.held = [];
    this.mask = readings.at(-1)?.mask ?? this.mask;
    const elapsedS = before.length > 0 && readings.length > 0 ? secondOf(readings[0]) - secondOf(before[0]) : NaN;
    return (elapsedS + SECONDS_PER_WEEK) % SECONDS_PER_WEEK === FRAMES ? [...held, ...readings] : readings;
  }

  private extend(frame: L6Frame): readonly Reading[] {
    const last = this.frames.at(-1);
    this.frames = last && gapS(frame, last) === 1 && this.frames.length < FRAMES ? [...this.frames, frame] : [];
    this.held = [];
    if (this.frames.length < FRAMES) return [];
    const { readings, whole } = readAll(this.frames, this.mask);
    const rest = whole ? readings.slice(this.opening.length) : [];
    if (frame.second !== undefined) return rest;
    this.held = rest;
    return [];
  }
}

const gapS = ({ second }: L6Frame, { second: before }: L6Frame): number =>
  second === undefined || before === undefined ? 1 : Math.round(second - before);
