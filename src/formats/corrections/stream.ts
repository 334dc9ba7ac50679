import type { Ephemeris } from '../../gnss/ephemeris';
import type { GpsTime } from '../../gnss/time';
import { InputError } from '../input-error';
import { isEphemerisType } from '../rtcm/ephemeris';
import type { RtcmFrame } from '../rtcm/frame';
import { decodeCorrectionFrame, streamVersionOf } from './decode';
import { LIMITS, VERSION } from './fields';
import type { CorrectionEpoch, CorrectionMessage } from './messages';
import { RepeatedEphemerides } from './repeated-ephemerides';

/** No real instant comes near this, and a stream that never ends one must not fill the memory. */
const MOST_PARTS = 4096;

/** Gathers the stream's frames into whole instants, so that a rover never works from half of one. */
export class CorrectionAssembler {
  private open?: { time: GpsTime; run: number; ephemerides: Ephemeris[]; messages: CorrectionMessage[] };
  /** How many messages, or stations in them, the open instant has of each kind and system. */
  private readonly taken = new Map<string, number>();
  private readonly ephemerides = new RepeatedEphemerides();

  constructor(private readonly sourceName: string) {}

  push(frame: RtcmFrame): CorrectionEpoch[] {
    if (isEphemerisType(frame.type)) {
      const ephemeris = this.open && this.ephemerides.decode(frame, this.open.time);
      if (ephemeris) this.open?.ephemerides.push(ephemeris);
      return this.isFull() ? this.end() : [];
    }
    const version = streamVersionOf(frame);
    if (version !== undefined && version > VERSION) {
      throw new InputError(
        `${this.sourceName} holds version ${version} of the correction stream, and this Trigpoint reads up to ` +
          `version ${VERSION}. Update Trigpoint.`,
      );
    }
    const decoded = decodeCorrectionFrame(frame);
    if (!decoded) return [];
    const { time, run, last, message } = decoded;
    const finished = time === this.open?.time && run === this.open.run ? [] : this.end();
    this.open ??= { time, run, ephemerides: [], messages: [] };
    if (message && this.hasRoomFor(message)) this.open.messages.push(message);
    return last || this.isFull() ? finished.concat(this.end()) : finished;
  }

  /** Gives an instant whose last frame was lost. */
  end(): CorrectionEpoch[] {
    const finished = this.open ? [this.open] : [];
    this.open = undefined;
    this.taken.clear();
    return finished;
  }

  /** An instant has each system's biases and clocks once, and each station once in its list and once for each system. */
  private hasRoomFor(message: CorrectionMessage): boolean {
    const key = message.kind === 'stations' ? message.kind : message.kind + message.system;
    const listsStations = 'stations' in message;
    const taken = (this.taken.get(key) ?? 0) + (listsStations ? message.stations.length || 1 : 1);
    this.taken.set(key, taken);
    return taken <= (listsStations ? LIMITS.stations : 1);
  }

  private isFull(): boolean {
    return this.open !== undefined && this.open.messages.length + this.open.ephemerides.length >= MOST_PARTS;
  }
}
