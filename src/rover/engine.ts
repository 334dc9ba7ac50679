import type { GnssMessage } from '../formats/decoder';
import { GnssDecoder } from '../formats/gnss-decoder';
import { InputError } from '../formats/input-error';
import { antennaSetup, type AntennaSetup } from '../gnss/antenna-setup';
import type { Ephemeris } from '../gnss/ephemeris';
import { EphemerisStore } from '../gnss/ephemeris-store';
import type { ObservationEpoch, ReceiverDescription } from '../gnss/observations';
import { formatToSecond, SECONDS_PER_DAY, type GpsTime } from '../gnss/time';
import { SAME_INSTANT_S } from '../network/cadence';
import { Coverage } from './coverage';
import { Rover } from './rover';
import type { RoverProducts, RoverSettings } from './settings';
import type { Solution } from './solution';
import { isSound } from './sound-solution';
import { RecognisedSource } from './sources/recognition';
import type { Notice } from './sources/source';

export type EngineLink = 'receiver' | 'corrections';

export type EngineOutput =
  { readonly kind: 'solution'; readonly solution: Solution } | ({ readonly kind: 'notice' } & Notice);

export interface EngineOptions {
  readonly settings: RoverSettings;
  readonly products: RoverProducts;
  readonly receiverName: string;
  readonly correctionsName: string;
  /**
   * The corrections come among the receiver's own bytes. When `live`, nothing comes on their link. When `recorded`,
   * they are read ahead, so those bytes are given on both links.
   */
  readonly onReceiverPort?: boolean;
  /**
   * `live` solves each epoch as it arrives. `recorded` holds it until the corrections have passed its time or ended,
   * so that the result does not depend on how the two inputs interleave.
   */
  readonly pacing: 'live' | 'recorded';
  /** Hears each ephemeris from the receiver, which an engine that takes over from this one will need. */
  readonly onEphemeris?: (ephemeris: Ephemeris) => void;
}

/** Movements closer together than this get one warning. */
const ONE_MOVE_S = 45;

const warning = (text: string): EngineOutput => ({ kind: 'notice', level: 'warning', text });

/** Bytes in, solutions out. Live work, replay and the command line all use it: the same calls give the same outputs. */
export class RoverEngine {
  private readonly decoder: GnssDecoder;
  private readonly source: RecognisedSource;
  private readonly coverage: Coverage;
  private readonly ephemerides = new EphemerisStore();
  private readonly ended = new Set<EngineLink>();
  private waiting: GnssMessage[] = [];
  private antenna?: AntennaSetup;
  private run?: { readonly rover: Rover; readonly window: number; readonly datum: number; time: GpsTime };
  private roverTime?: GpsTime;
  private movedAt = -Infinity;
  private lastRead: EngineLink = 'corrections';
  private drained = false;
  private concluded = false;

  constructor(private readonly options: EngineOptions) {
    const { receiverName, correctionsName, settings, products, pacing } = options;
    this.decoder = new GnssDecoder(receiverName, { near: () => this.timeHint(), live: pacing === 'live' });
    this.source = new RecognisedSource({
      sourceName: correctionsName,
      onReceiverPort: options.onReceiverPort,
      settings,
      products,
      pacing,
      ephemerides: this.ephemerides,
      roverTime: () => this.roverTime,
    });
    this.coverage = new Coverage(receiverName, correctionsName);
    for (const ephemeris of products.ephemerides) this.ephemerides.add(ephemeris);
  }

  /** With `recorded` pacing, the input to read next so that little is held in memory. */
  get wants(): EngineLink {
    // An RTCM receiver states no week, and either input may be the first to give it.
    const undated = this.decoder.awaitsTime && this.lastRead === 'receiver' && !this.ended.has('corrections');
    return undated || this.waiting.length > 0 || this.ended.has('receiver') ? 'corrections' : 'receiver';
  }

  /** Whether the receiver has ended and all its epochs are solved. */
  get finished(): boolean {
    return this.drained && this.waiting.length === 0;
  }

  push(link: EngineLink, bytes: Uint8Array): EngineOutput[] {
    this.lastRead = link;
    const { onReceiverPort, pacing } = this.options;
    const warnings = link === 'corrections' || (onReceiverPort && pacing === 'live') ? this.source.push(bytes) : [];
    return this.proceed(link === 'receiver' ? this.decoder.push(bytes) : [], warnings);
  }

  end(link: EngineLink): EngineOutput[] {
    if (this.ended.has(link)) return [];
    this.ended.add(link);
    return this.proceed([], link === 'receiver' ? [] : this.source.end());
  }

  private timeHint(): GpsTime | undefined {
    const { pacing, products } = this.options;
    const span = this.source.span;
    return (
      span?.[pacing === 'live' ? 'to' : 'from'] ?? products.ephemerides.at(products.ephemerides.length >> 1)?.orbitTime
    );
  }

  /** What the receiver's decoder held back for its week or its end. A recording's end waits for the week too. */
  private heldBack(): GnssMessage[] {
    const messages = this.decoder.resume();
    const mayBeDated = this.decoder.awaitsTime && this.options.pacing === 'recorded' && !this.ended.has('corrections');
    if (this.drained || !this.ended.has('receiver') || mayBeDated) return messages;
    this.drained = true;
    return messages.concat(this.decoder.end());
  }

  private proceed(messages: readonly GnssMessage[], warnings: readonly string[]): EngineOutput[] {
    const outputs = warnings.map(warning);
    const queue = this.waiting.concat(messages, this.heldBack());
    let handled = 0;
    for (const message of queue) {
      if (message.kind === 'epoch') {
        this.roverTime = message.epoch.time;
        outputs.push(...this.source.resume().map(warning));
        if (this.mustWait(this.roverTime)) break;
      }
      handled++;
      if (message.kind === 'ephemeris') this.options.onEphemeris?.(message.ephemeris);
      if (message.kind === 'epoch') outputs.push(...this.solve(message.epoch));
      else if (message.kind === 'ephemeris') this.ephemerides.add(message.ephemeris);
      else if (message.kind === 'receiver') outputs.push(...this.describe(message.receiver));
      else outputs.push(warning(message.text));
    }
    this.waiting = queue.slice(handled);
    if (this.finished && !this.concluded && this.options.pacing === 'recorded') {
      this.concluded = true;
      const fault = this.coverage.fault(this.source.span);
      if (fault) throw new InputError(this.source.fault ?? fault);
    }
    return outputs;
  }

  private mustWait(time: GpsTime): boolean {
    const passed = (this.source.span?.to ?? -Infinity) > time + SAME_INSTANT_S;
    return this.options.pacing === 'recorded' && !passed && !this.ended.has('corrections');
  }

  private describe(receiver: ReceiverDescription): EngineOutput[] {
    const before = this.antenna?.warning;
    this.antenna = antennaSetup(this.options.settings, receiver, this.options.products.antennas);
    const text = this.antenna.warning;
    return text && text !== before ? [warning(text)] : [];
  }

  private solve(epoch: ObservationEpoch): EngineOutput[] {
    const { time } = epoch;
    const { settings, products, receiverName } = this.options;
    const outputs = this.antenna ? [] : this.describe({});
    if (this.run && time <= this.run.time) {
      if (time === this.run.time) return outputs;
      outputs.push(
        warning(`The time in ${receiverName} goes back to ${formatToSecond(time)}, so the rover starts afresh.`),
      );
      this.run = undefined;
    }
    const window = restartWindow(time, settings.restartEveryS);
    const corrections = this.source.modelAt(time);
    const { datum } = this.source;
    if (this.run?.window !== window || this.run.datum !== datum)
      this.run = { rover: new Rover(settings), window, datum, time };
    this.run.time = time;
    const { rover } = this.run;
    for (const notice of this.source.takeNotices()) outputs.push({ kind: 'notice', ...notice });
    const antenna = this.antenna ?? antennaSetup(settings, {}, []);
    let solution = rover.solve(epoch, {
      corrections,
      ephemerides: this.ephemerides,
      antenna,
      loading: products.loading ?? [],
    });
    if (!isSound(solution)) {
      this.run = { ...this.run, rover: new Rover(settings) };
      solution = { time, status: 'none', reason: 'too-few-satellites', satellites: [] };
    }
    outputs.push(...this.coverage.observe(time, corrections.time, this.source.span).map(warning));
    if (rover.moved) {
      const text = `The antenna moved at ${formatToSecond(time)}, so its static position starts afresh.`;
      if (time - this.movedAt > ONE_MOVE_S) outputs.push(warning(text));
      this.movedAt = time;
    }
    return [...outputs, { kind: 'solution', solution }];
  }
}

/** Changes each time GPS time of day, rounded to the second, enters a new multiple of the interval. */
export function restartWindow(time: GpsTime, everyS: number | undefined): number {
  if (everyS === undefined) return 0;
  const second = Math.round(time);
  return second - ((second % SECONDS_PER_DAY) % everyS);
}
