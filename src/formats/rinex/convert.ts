import type { Ephemeris } from '../../gnss/ephemeris';
import type { ReceiverDescription } from '../../gnss/observations';
import type { SatelliteId } from '../../gnss/signals';
import { formatToSecond, type GpsTime } from '../../gnss/time';
import { decodeChunks, type GnssMessage, type Hints } from '../decoder';
import { GnssDecoder } from '../gnss-decoder';
import { InputError } from '../input-error';
import { navigationHeader, navigationRecord } from './navigation-writer';
import { epochRecord, observationHeader, ObservationTypes, stationEvent } from './observation-writer';
import type { Provenance } from './writing';

export interface ConversionOptions extends Provenance {
  readonly sourceName: string;
  /** Within three days of the data's start. Only RTCM needs it, and only if it has no ephemerides. */
  readonly near?: GpsTime;
  /** Settles the era of GPS's 10-bit week where `near` is not given. */
  readonly notAfter?: GpsTime;
  /** What is known besides, such as a session's antenna. It outranks what the data say. */
  readonly receiver?: ReceiverDescription;
}

/** Gives the input from its start each time that it is called, as bytes or already decoded. */
export type ConversionInput = (() => Iterable<Uint8Array>) | { messages(hints: Hints): Iterable<GnssMessage> };

const stated = (receiver: ReceiverDescription = {}): ReceiverDescription =>
  Object.fromEntries(Object.entries(receiver).filter(([, value]) => value !== undefined));

const nameOf = (ephemeris: Ephemeris): string => {
  const { satellite, orbitTime, health } = ephemeris;
  return [
    satellite,
    orbitTime,
    health,
    ...(ephemeris.kind === 'kepler' ? [ephemeris.message, ephemeris.issue] : []),
  ].join();
};

/**
 * Turns any input that {@link GnssDecoder} reads into RINEX 3.04. A header must list all that follows, so the input
 * is read twice, and no epoch is held in memory: once here, which may throw an `InputError`, and once as the
 * observations are written.
 */
export class RinexConversion {
  readonly warnings: string[] = [];
  epochCount = 0;
  span?: { readonly from: GpsTime; readonly to: GpsTime };
  private readonly types = new ObservationTypes();
  readonly ephemerides = new Map<string, Ephemeris>();
  private readonly glonassChannels = new Map<SatelliteId, number>();
  /** The first word on each matter: a stream names its station only after some epochs. */
  private receiver: ReceiverDescription = {};

  constructor(
    private readonly input: ConversionInput,
    private readonly options: ConversionOptions,
  ) {
    for (const message of this.messages()) this.survey(message);
  }

  get ephemerisCount(): number {
    return this.ephemerides.size;
  }

  /** The observation file's text, in pieces. Throws an `InputError` at once if there is no epoch. */
  observations(): Iterable<string> {
    if (!this.span) throw new InputError(`${this.options.sourceName} holds no observations.`);
    return this.observationText(this.span);
  }

  /** The navigation file's text, in pieces. It is only a header when there is no ephemeris. */
  *navigation(): Generator<string> {
    yield navigationHeader(this.options);
    for (const ephemeris of this.ephemerides.values()) yield navigationRecord(ephemeris);
  }

  private *observationText({ from, to }: { from: GpsTime; to: GpsTime }): Generator<string> {
    const { glonassChannels, options } = this;
    const types = this.types.list();
    let receiver = { ...this.receiver, ...stated(options.receiver) };
    yield observationHeader({ createdAt: options.createdAt, receiver, types, first: from, last: to, glonassChannels });
    for (const message of this.messages()) {
      if (message.kind === 'epoch') yield epochRecord(message.epoch, types);
      if (message.kind !== 'receiver') continue;
      const before = stationEvent(receiver);
      receiver = { ...receiver, ...stated(message.receiver), ...stated(options.receiver) };
      if (stationEvent(receiver) !== before) yield stationEvent(receiver);
    }
  }

  private survey(message: GnssMessage): void {
    if (message.kind === 'warning') this.warnings.push(message.text);
    else if (message.kind === 'receiver') this.receiver = { ...stated(message.receiver), ...this.receiver };
    else if (message.kind === 'epoch') {
      this.types.add(message.epoch);
      this.epochCount++;
      this.span = { from: this.span?.from ?? message.epoch.time, to: message.epoch.time };
    } else {
      const { ephemeris } = message;
      if (ephemeris.kind === 'glonass') this.glonassChannels.set(ephemeris.satellite, ephemeris.channel);
      if (!this.ephemerides.has(nameOf(ephemeris))) this.ephemerides.set(nameOf(ephemeris), ephemeris);
    }
  }

  /** Without the epochs that are empty or repeat the one before. */
  private *messages(): Generator<GnssMessage> {
    const { input } = this;
    const { sourceName, near, notAfter } = this.options;
    const hints = { near: () => near, notAfter, glonassChannels: this.glonassChannels };
    const all = 'messages' in input ? input.messages(hints) : decodeChunks(input(), new GnssDecoder(sourceName, hints));
    let last = -Infinity;
    for (const message of all) {
      if (message.kind === 'epoch') {
        const { time, satellites } = message.epoch;
        if (satellites.length === 0 || time === last) continue;
        if (time < last) {
          yield { kind: 'warning', text: `The time in ${sourceName} goes back to ${formatToSecond(time)}.` };
        }
        last = time;
      }
      yield message;
    }
  }
}
