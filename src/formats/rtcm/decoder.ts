import type { ObservationEpoch } from '../../gnss/observations';
import { formatToSecond, SECONDS_PER_DAY, type GpsTime } from '../../gnss/time';
import { distance } from '../../gnss/vector';
import { DamageReport } from '../damage-report';
import type { Hints, Decoder, GnssMessage } from '../decoder';
import { InputError } from '../input-error';
import { StrayEpochs } from '../stray-epochs';
import { decodeEphemeris, isEphemerisType } from './ephemeris';
import { EpochAssembler } from './epochs';
import { RtcmFramer, type PlacedRtcmFrame, type RtcmFrame } from './frame';
import { isCompactMsmType, isLegacyType, isObservationType, listOfTypes, ssrFormatOf } from './message-types';
import { observationTimeOf, readObservations, whole } from './observations';
import { describeStation, isStationType, readStation, type RtcmStation } from './station';
import { WeekFinder } from './week';

export interface RtcmOptions extends Hints {
  /**
   * For a reader that knows the station's place. It is told of the position each time that it is stated, and gets
   * also the ranges of 1001, 1003, 1009 and 1011, which lack their whole milliseconds.
   */
  readonly asBase?: boolean;
}

/** Hours of a usual stream. */
const MOST_UNDATED_FRAMES = 100_000;
const FRAMES_BEFORE_ASKING_FOR_DATE = 300;
/** A base's time that is further than this from its rover's has lost count of the weeks. */
const LOST_S = 3 * SECONDS_PER_DAY;

/** Reads RTCM 3 observations, station messages and ephemerides. It holds them back until it knows their week. */
export class RtcmDecoder implements Decoder<GnssMessage> {
  private readonly framer = new RtcmFramer();
  private readonly epochs = new EpochAssembler();
  private readonly types = new Set<number>();
  private readonly observedIds = new Set<number>();
  private readonly lastEphemerides = new Map<string, string>();
  private readonly week: WeekFinder;
  private readonly damage: DamageReport;
  private readonly strays: StrayEpochs;
  private undated: RtcmFrame[] = [];
  private time?: GpsTime;
  private station?: RtcmStation;
  private counts = { good: 0, undatedLost: 0, malformed: 0, epochs: 0, ephemerides: 0, currentEphemerides: 0 };

  constructor(
    private readonly sourceName: string,
    private readonly options: RtcmOptions = {},
  ) {
    options.glonassChannels?.forEach((channel, satellite) => this.epochs.glonassChannels.set(satellite, channel));
    this.week = new WeekFinder(options.notAfter);
    this.damage = new DamageReport(sourceName, 'RTCM frames');
    this.strays = new StrayEpochs(sourceName);
  }

  get awaitsTime(): boolean {
    return this.undated.length > 0;
  }

  /** No bytes at all release what was waiting for a hint that has since come. */
  push(bytes: Uint8Array): GnssMessage[] {
    return this.release(false).concat(this.framer.push(bytes).flatMap((frame) => this.accept(frame)));
  }

  /** Throws if the input held neither an epoch nor an ephemeris that could be dated. */
  end(): GnssMessage[] {
    const messages = this.framer.end().flatMap((frame) => this.accept(frame));
    const rest = this.release(true).concat(this.given(this.epochs.close()), this.strays.release());
    const { good, malformed, epochs, ephemerides, currentEphemerides } = this.counts;
    if (epochs + ephemerides === 0) throw new InputError(this.whyNothing());
    if (epochs > 0 && ephemerides > 0 && currentEphemerides === 0) {
      const text = `${this.sourceName} was taken to be of ${this.day()}, but none of its ephemerides is. Check the date.`;
      rest.push({ kind: 'warning', text });
    }
    return messages.concat(rest, this.damage.atEnd(this.framer.damagedFrames + malformed, good - malformed));
  }

  private accept(frame: PlacedRtcmFrame): GnssMessage[] {
    this.counts.good++;
    if (frame.type > 0) this.types.add(frame.type);
    const messages = this.time === undefined ? this.hold(frame) : this.read(frame, this.time);
    const { good, malformed } = this.counts;
    // The rover's user cannot mend a base's link, and sees its damage as the age of the corrections.
    if (this.options.asBase) return messages;
    return messages.concat(this.damage.atFrame(frame.damagedBefore + malformed, good - malformed, frame.streamOffset));
  }

  private hold(frame: RtcmFrame): GnssMessage[] {
    if (this.undated.push(frame) > MOST_UNDATED_FRAMES) {
      this.counts.undatedLost += this.undated.splice(0, MOST_UNDATED_FRAMES / 10).length;
    }
    if (isEphemerisType(frame.type)) this.week.addEphemeris(frame);
    const stamp = readObservations(frame)?.stamp;
    if (stamp?.clock === 'gps') this.week.addObservation(stamp.secondOfWeek);
    const messages = this.release(false);
    const overdue = this.undated.length === FRAMES_BEFORE_ASKING_FOR_DATE && this.options.live;
    return overdue ? [{ kind: 'warning', text: this.askForDate() }] : messages;
  }

  /** Dates the stream if it now can be, and reads what was held. */
  private release(ended: boolean): GnssMessage[] {
    if (this.undated.length === 0) return [];
    const hint = this.options.near?.();
    const found = hint === undefined ? this.week.find(ended) : { time: hint, certain: true };
    if (!found) return [];
    const frames = this.undated.splice(0);
    // A stamp with only the time of day must not be the one that settles the day.
    const weekly = frames.find((frame) => observationTimeOf(frame, found.time) !== undefined);
    this.time = (weekly && observationTimeOf(weekly, found.time)) ?? found.time;
    const text = `${this.sourceName} states only GPS's short week number, and was taken to be of ${this.day()}. If it is 19.6 years older, give its date.`;
    const notes: GnssMessage[] = found.certain ? [] : [{ kind: 'warning', text }];
    if (this.counts.undatedLost > 0) {
      const lost = `its first ${this.counts.undatedLost} RTCM frames were left out`;
      notes.push({ kind: 'warning', text: `${this.sourceName} gave its week so late that ${lost}. Give its date.` });
    }
    return notes.concat(frames.flatMap((frame) => this.read(frame, this.time ?? found.time)));
  }

  private read(frame: RtcmFrame, time: GpsTime): GnssMessage[] {
    const hint = this.options.asBase ? this.options.near?.() : undefined;
    const near = hint !== undefined && Math.abs(hint - time) > LOST_S ? hint : time;
    let messages: GnssMessage[] | undefined = [];
    if (isObservationType(frame.type)) messages = this.readEpochPart(frame, near);
    else if (isEphemerisType(frame.type)) messages = this.readEphemeris(frame, near);
    else if (isStationType(frame.type)) messages = this.readStationPart(frame);
    if (!messages) this.counts.malformed++;
    return messages ?? [];
  }

  private readEpochPart(frame: RtcmFrame, near: GpsTime): GnssMessage[] | undefined {
    const message = readObservations(frame);
    if (!message) return undefined;
    const usable = message.partialRanges && !this.options.asBase ? { ...message, cells: [] } : message;
    // What was said of one station does not hold for the next. Numbers that a stream mixes from its start are one's.
    const { stationId } = message;
    const isNew = this.counts.epochs > 1 && !this.observedIds.has(stationId) && stationId !== this.station?.stationId;
    const before = isNew && this.station ? this.restate({ stationId }, true) : [];
    this.observedIds.add(stationId);
    const { time, epochs } = this.epochs.add(usable, near);
    this.time = time;
    return before.concat(this.given(epochs));
  }

  private given(epochs: readonly ObservationEpoch[]): GnssMessage[] {
    this.counts.epochs += epochs.length;
    return epochs.flatMap((epoch) => this.strays.judge(epoch));
  }

  private readEphemeris(frame: RtcmFrame, near: GpsTime): GnssMessage[] {
    const ephemeris = decodeEphemeris(frame, near);
    if (!ephemeris) return [];
    if (ephemeris.kind === 'glonass') this.epochs.glonassChannels.set(ephemeris.satellite, ephemeris.channel);
    this.counts.ephemerides++;
    if (Math.abs(ephemeris.orbitTime - near) < SECONDS_PER_DAY) this.counts.currentEphemerides++;
    const [key, content] = [
      ephemeris.satellite + frame.type,
      JSON.stringify({ ...ephemeris, transmitTime: undefined }),
    ];
    if (this.lastEphemerides.get(key) === content) return [];
    this.lastEphemerides.set(key, content);
    return [{ kind: 'ephemeris', ephemeris }];
  }

  private readStationPart({ payload }: RtcmFrame): GnssMessage[] | undefined {
    const part = whole(() => readStation(payload));
    if (!part) return undefined;
    const known = this.station;
    const [from, to] = [known?.antennaEcef, part.antennaEcef];
    const moved = from !== undefined && to !== undefined && distance(from, to) > 0;
    // Only a position names the station: some casters add antenna messages under a number of their own.
    const stationId = to || !known ? part.stationId : known.stationId;
    const station = { ...known, ...part, stationId };
    const isNews = JSON.stringify(station) !== JSON.stringify(known);
    return isNews || (to && this.options.asBase) ? this.restate(station, moved) : [];
  }

  /** An epoch that still waits for its closing message was observed at the old place, so it goes first. */
  private restate(station: RtcmStation, moved: boolean): GnssMessage[] {
    this.station = station;
    return [
      ...(moved ? [...this.given(this.epochs.close()), ...this.strays.release()] : []),
      { kind: 'receiver', receiver: describeStation(station) },
    ];
  }

  private day(): string {
    return this.time === undefined ? '' : formatToSecond(this.time).slice(0, 10);
  }

  private whyNothing(): string {
    const { sourceName } = this;
    const types = [...this.types];
    if (this.awaitsTime && types.some((type) => isObservationType(type) || isEphemerisType(type)))
      return this.askForDate();
    if (this.counts.malformed > 0) {
      return `${sourceName} has no usable measurements: ${this.counts.malformed} of its RTCM frames state an impossible count or time.`;
    }
    const format = types.map(ssrFormatOf).find(Boolean);
    if (format)
      return `${sourceName} holds ${format} corrections, which Trigpoint does not support, and no observations.`;
    const lacking = types.some((type) => isCompactMsmType(type) || isLegacyType(type))
      ? 'has only observations that lack the whole milliseconds of their ranges'
      : 'has no observations';
    return `${sourceName} ${lacking} (RTCM ${listOfTypes(types)}): set the receiver to send MSM4 to MSM7.`;
  }

  private askForDate(): string {
    return (
      `${this.sourceName} does not say in which week it was recorded, as RTCM observations never do. Give its date ` +
      '(--date) to convert or network, or a navigation file (--nav) to solve, or have the receiver send its ephemerides (1019, 1042, 1046).'
    );
  }
}
