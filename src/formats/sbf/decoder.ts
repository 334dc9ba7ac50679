import type { Ephemeris } from '../../gnss/ephemeris';
import { fromWeek, SECONDS_PER_WEEK, type GpsTime } from '../../gnss/time';
import { viewOf } from '../bytes';
import { DamageReport } from '../damage-report';
import type { Decoder, GnssMessage } from '../decoder';
import { InputError } from '../input-error';
import { StrayEpochs } from '../stray-epochs';
import { packed } from '../ubx/layout';
import { NAVIGATION_READERS } from './decoded-navigation';
import { SbfFramer, type SbfBlock } from './frame';
import { MeasurementReader } from './measurements';
import { isRawNavigation, RawNavigationReader } from './raw-navigation';

export const MEAS_EPOCH = 4027;
export const SBF_REMEDY = 'turn on the MeasEpoch and navigation blocks (the compact Meas3 blocks are not read)';

const TIME = packed({ msOfWeek: 'Uint32', week: 'Uint16' });
const NO_WEEK = 0xffff;

/** Reads Septentrio observations (MeasEpoch) and ephemerides, decoded or raw, and passes over all other blocks. */
export class SbfDecoder implements Decoder<GnssMessage> {
  readonly #framer = new SbfFramer();
  readonly #measurements = new MeasurementReader();
  readonly #rawNavigation = new RawNavigationReader();
  readonly #lastEphemerides = new Map<string, string>();
  readonly #damage: DamageReport;
  readonly #strays: StrayEpochs;
  #blocks = 0;
  #malformed = 0;
  #scrambled = false;
  #gaveAny = false;

  constructor(private readonly sourceName: string) {
    this.#damage = new DamageReport(sourceName, 'SBF blocks');
    this.#strays = new StrayEpochs(sourceName);
  }

  push(bytes: Uint8Array): GnssMessage[] {
    return this.#framer.push(bytes).flatMap((block) => this.#accept(block));
  }

  /** Throws if the input held neither an epoch nor an ephemeris. */
  end(): GnssMessage[] {
    const messages = this.#framer.end().flatMap((block) => this.#accept(block));
    if (!this.#gaveAny) throw new InputError(this.#whyNothing());
    const damaged = this.#framer.damagedFrames + this.#malformed;
    return messages.concat(this.#strays.release(), this.#damage.atEnd(damaged, this.#blocks - this.#malformed));
  }

  #accept(block: SbfBlock): GnssMessage[] {
    this.#blocks++;
    const message = this.#read(block);
    if (message === 'malformed') this.#malformed++;
    const read = typeof message === 'object' ? [message] : [];
    const messages = read.flatMap((each) => (each.kind === 'epoch' ? this.#strays.judge(each.epoch) : each));
    this.#gaveAny ||= messages.some(({ kind }) => kind !== 'warning');
    const damaged = block.damagedBefore + this.#malformed;
    return messages.concat(this.#damage.atFrame(damaged, this.#blocks - this.#malformed, block.streamOffset));
  }

  #read({ type, body }: SbfBlock): GnssMessage | 'malformed' | undefined {
    const readDecoded = NAVIGATION_READERS[type];
    if (type !== MEAS_EPOCH && !readDecoded && !isRawNavigation(type)) return undefined;
    if (body.length < TIME.bytes) return 'malformed';
    const { msOfWeek, week } = TIME.read(viewOf(body), 0);
    if (week === NO_WEEK || msOfWeek > SECONDS_PER_WEEK * 1000) return undefined;
    const [content, time] = [body.subarray(TIME.bytes), fromWeek(week, msOfWeek / 1000)];
    if (type === MEAS_EPOCH) return this.#readEpoch(content, time);
    const ephemeris = readDecoded ? readDecoded(content, time) : this.#rawNavigation.read(type, content, time);
    return typeof ephemeris === 'object' ? this.#ifNew(ephemeris) : ephemeris;
  }

  #readEpoch(content: Uint8Array, time: GpsTime): GnssMessage | 'malformed' | undefined {
    const epoch = this.#measurements.read(content, time);
    if (epoch === 'malformed') return epoch;
    if (epoch !== 'scrambled') return epoch.satellites.length > 0 ? { kind: 'epoch', epoch } : undefined;
    if (this.#scrambled) return undefined;
    this.#scrambled = true;
    return { kind: 'warning', text: this.#whyNothing() };
  }

  /** A receiver may send one ephemeris both raw and decoded. */
  #ifNew(ephemeris: Ephemeris): GnssMessage | undefined {
    const { satellite, orbitTime, health } = ephemeris;
    const [message, issue] = ephemeris.kind === 'kepler' ? [ephemeris.message, ephemeris.issue] : ['', 0];
    const name = [orbitTime, issue, health].join();
    if (this.#lastEphemerides.get(satellite + message) === name) return undefined;
    this.#lastEphemerides.set(satellite + message, name);
    return { kind: 'ephemeris', ephemeris };
  }

  #whyNothing(): string {
    const { sourceName } = this;
    if (this.#scrambled) {
      return `${sourceName} has scrambled measurements: the receiver lacks Septentrio's "Measurement Availability" permission.`;
    }
    return this.#malformed > 0
      ? `${sourceName} has no usable measurements: ${this.#malformed} of its SBF blocks state an impossible count.`
      : `${sourceName} has no raw measurements in its ${this.#blocks} SBF blocks: ${SBF_REMEDY}.`;
  }
}
