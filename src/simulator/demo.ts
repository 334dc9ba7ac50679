import { concatenate } from '../formats/bytes';
import { UbxDecoder } from '../formats/ubx/decoder';
import type { ObservationEpoch } from '../gnss/observations';
import { addSeconds, gpsTime, type GpsTime } from '../gnss/time';
import type { Vector3 } from '../gnss/vector';
import { Network } from '../network/network';
import type { SimulatedReceiver } from './receiver';
import { createScene, DEFAULT_SCENE, type SceneOptions } from './scene';

export interface DemoOptions extends SceneOptions {
  readonly roverIntervalS: number;
  readonly stationIntervalS: number;
  /** How long the network has been running when the rover is switched on. */
  readonly warmUpS: number;
}

const DEFAULT_DEMO: DemoOptions = { ...DEFAULT_SCENE, roverIntervalS: 1, stationIntervalS: 5, warmUpS: 600 };

/** The paper's interval, which makes the warm-up cheap. */
const WARM_UP_INTERVAL_S = 30;

export interface DemoEpoch {
  /** When the epoch was due. The rover's own tag is up to 4 ms from it. */
  readonly time: GpsTime;
  /** UBX. */
  readonly receiver: Uint8Array;
  /** The correction stream since the last call, which may be nothing. The first call gives all of it from its start. */
  readonly corrections: Uint8Array;
}

/** A simulated rover, and the corrections that the real network makes from simulated stations. It never ends. */
export class Demo {
  /** For judging solutions. Nothing in the bytes says it. */
  readonly trueRoverEcef: Vector3;
  readonly #options: DemoOptions;
  readonly #rover: SimulatedReceiver;
  readonly #stations: readonly { receiver: SimulatedReceiver; decoder: UbxDecoder }[];
  readonly #network: Network;
  #roverEpochs = 0;
  #stationsDue: GpsTime;

  constructor(choices: Partial<DemoOptions> = {}) {
    const options = { ...DEFAULT_DEMO, ...choices };
    const { stations, rover } = createScene(options);
    if (!(options.roverIntervalS > 0 && options.stationIntervalS > 0 && options.warmUpS >= 0 && stations.length > 0)) {
      throw new RangeError('The demo needs a station, intervals above zero and a warm-up of zero or more.');
    }
    this.#options = options;
    this.#rover = rover;
    this.trueRoverEcef = rover.markerEcef;
    this.#stations = stations.map((receiver) => ({ receiver, decoder: new UbxDecoder(receiver.name) }));
    this.#network = new Network({ stations: stations.map(({ name, markerEcef }) => ({ name, markerEcef })) });
    const warmUpEpochs = Math.ceil(options.warmUpS / WARM_UP_INTERVAL_S);
    this.#stationsDue = gpsTime(Math.floor(options.startTime) - warmUpEpochs * WARM_UP_INTERVAL_S);
  }

  /** One rover epoch. */
  next(): DemoEpoch {
    const { startTime, roverIntervalS, stationIntervalS } = this.#options;
    const time = addSeconds(startTime, this.#roverEpochs++ * roverIntervalS);
    const corrections: Uint8Array[] = [];
    while (this.#stationsDue <= time) {
      corrections.push(this.#runNetwork(this.#stationsDue));
      const warmingUp = this.#stationsDue < Math.floor(startTime);
      this.#stationsDue = addSeconds(this.#stationsDue, warmingUp ? WARM_UP_INTERVAL_S : stationIntervalS);
    }
    return { time, receiver: this.#rover.observe(time), corrections: concatenate(corrections) };
  }

  #runNetwork(time: GpsTime): Uint8Array {
    const epochs = new Map<string, ObservationEpoch>();
    for (const { receiver, decoder } of this.#stations) {
      for (const message of decoder.push(receiver.observe(time))) {
        if (message.kind === 'ephemeris') this.#network.addEphemeris(message.ephemeris);
        if (message.kind === 'epoch') epochs.set(receiver.name, message.epoch);
      }
      for (const ephemeris of receiver.otherEphemerides(time)) this.#network.addEphemeris(ephemeris);
    }
    return this.#network.process(epochs);
  }
}
