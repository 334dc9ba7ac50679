import { rmSync } from 'node:fs';
import { InputError } from '../formats/input-error';
import type { StationEntry } from '../formats/stations';
import { formatToSecond, type GpsTime } from '../gnss/time';
import { readStationsFile } from '../links/files';
import { MapPlane, type MapPlace } from '../links/service/coverage-map';
import type { NetworkDetails } from '../links/service/details';
import type { Health } from '../links/service/health';
import { NetworkCaster, type Serving } from '../links/service/network-caster';
import { DEFAULT_WAIT_S, inputsOf, type NetworkPlan, type StationInputs } from '../links/service/plan';
import type { Speed } from '../links/source';
import { stationsIn } from '../links/station-files';
import { type NamedFile, withNames } from './held-files';
import type { Notice } from './live-view';

export interface NetworkChoice extends Pick<Serving, 'host' | 'port' | 'mount'> {
  readonly stations: NamedFile;
  /** Without any, the stations file's sources are used. */
  readonly observations: readonly NamedFile[];
  readonly nav: readonly NamedFile[];
  readonly antex?: NamedFile;
  readonly sp3?: NamedFile;
  readonly blq?: NamedFile;
  readonly speed: Speed;
  readonly date?: GpsTime;
}

export interface ConnectedRover {
  readonly name: string;
  readonly mount: string;
  readonly joinedUnixMs: number;
  readonly place?: MapPlace;
}

export interface NetworkView {
  readonly state: 'running' | 'ended' | 'stopped' | 'failed';
  readonly isRecording: boolean;
  readonly addresses: readonly string[];
  readonly timeGps?: string;
  readonly health: Health;
  readonly details?: NetworkDetails;
  readonly roverCount: number;
  readonly rovers: readonly ConnectedRover[];
  /** The newest first. */
  readonly events: readonly Notice[];
}

const MOST = { events: 200, rovers: 200 };

const filesOf = ({ stations, observations, nav, antex, sp3, blq }: NetworkChoice): NamedFile[] =>
  [stations, ...observations, ...nav, antex, sp3, blq].filter((file) => file !== undefined);

/** Stations that have no file are left out, as `trigpoint network` does. */
function recordingsOf(entries: readonly StationEntry[], choice: NetworkChoice): [StationEntry[], StationInputs] {
  const files = choice.observations.map(({ name, path }) => {
    const owners = stationsIn(entries, path, name);
    if (owners.length > 0) return { path, owners };
    throw new InputError(
      `${choice.stations.name} has no station whose name begins the marker name or file name of ${name}.`,
    );
  });
  const pathsOf = (entry: StationEntry): string[] =>
    files.flatMap(({ path, owners }) => (owners.includes(entry) ? path : []));
  const stations = entries.filter((entry) => pathsOf(entry).length > 0);
  const paths = stations.map(pathsOf);
  return [stations, { kind: 'files', paths, speed: choice.speed }];
}

function planOf(choice: NetworkChoice): NetworkPlan {
  const { nav, antex, sp3, blq, date, observations } = choice;
  const entries = readStationsFile(choice.stations.path);
  if (observations.length === 0 && entries.every(({ source }) => !source)) {
    throw new InputError(
      `Choose the stations' observation files, or add a column "source" to ${choice.stations.name}.`,
    );
  }
  const [stations, inputs] =
    observations.length > 0 ? recordingsOf(entries, choice) : [entries, inputsOf(entries, choice.stations.path)];
  const options = { nav: nav.map(({ path }) => path), antex: antex?.path, sp3: sp3?.path, blq: blq?.path };
  return { stations, inputs, options, date, waitS: DEFAULT_WAIT_S, detailed: true };
}

/** One start of the network, and what is left of it to look at afterwards. */
class NetworkRun {
  state: NetworkView['state'] = 'running';
  private readonly caster: NetworkCaster;
  private readonly plane: MapPlane;
  private readonly stopping = new AbortController();
  private events: Notice[] = [];
  private details?: NetworkDetails;
  private lastHealth?: Health;
  private done?: Promise<void>;

  constructor(private readonly choice: NetworkChoice) {
    const plan = planOf(choice);
    const { host, port, mount } = choice;
    this.caster = new NetworkCaster(plan, { host, port, mount }, (level, text) => this.note(level, text));
    this.plane = new MapPlane(plan.stations.map(({ markerEcef }) => markerEcef));
  }

  async start(): Promise<void> {
    await this.caster.open().catch(async (error: unknown) => {
      await this.caster.close(true);
      throw error;
    });
    this.done = this.run();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.done;
  }

  async view(): Promise<NetworkView> {
    const { caster, plane } = this;
    if (this.state === 'running') this.details = (await caster.service.details()) ?? this.details;
    const clients = caster.mountpoints.flatMap(({ entry, clients }) =>
      clients.map((client) => ({ ...client, mount: entry.mount })),
    );
    const { time } = caster.service.report;
    return {
      state: this.state,
      isRecording: caster.service.plan.inputs.kind === 'files',
      addresses: caster.addresses,
      timeGps: time === undefined ? undefined : formatToSecond(time),
      health: this.lastHealth ?? caster.health(),
      details: this.details,
      roverCount: clients.length,
      rovers: clients.slice(0, MOST.rovers).map(({ name, mount, joinedUnixMs, positionEcef }) => ({
        ...{ name, mount, joinedUnixMs },
        place: positionEcef && plane.placeOf(positionEcef),
      })),
      events: this.events,
    };
  }

  private async run(): Promise<void> {
    const { caster, stopping } = this;
    const outcome = await caster.run(stopping.signal).then(
      () => (stopping.signal.aborted ? 'stopped' : 'ended'),
      ({ message }: Error) => (this.note('error', message), 'failed' as const),
    );
    this.lastHealth = caster.health();
    this.details = (await caster.service.details()) ?? this.details;
    await caster.close(stopping.signal.aborted);
    discard(this.choice);
    this.state = outcome;
  }

  private note(level: Notice['level'], text: string): void {
    const notice = { unixMs: Date.now(), level, text: withNames(text, filesOf(this.choice)) };
    this.events = [notice, ...this.events.slice(0, MOST.events - 1)];
  }
}

function discard(choice: NetworkChoice): void {
  for (const { path } of filesOf(choice)) rmSync(path, { force: true });
}

/** The network that the application runs: one at a time, beside any session. */
export class NetworkDesk {
  private current?: NetworkRun;
  private starting?: Promise<void>;

  get isRunning(): boolean {
    return this.current?.state === 'running';
  }

  /** The files are the desk's from here on, and are deleted when it is done with them. */
  async start(choice: NetworkChoice): Promise<void> {
    try {
      if (this.starting || this.isRunning) {
        throw new InputError('A network is running. Stop it before you start another.');
      }
      const run = new NetworkRun(choice);
      await (this.starting = run.start().finally(() => (this.starting = undefined)));
      this.current = run;
    } catch (error) {
      discard(choice);
      throw error instanceof InputError ? new InputError(withNames(error.message, filesOf(choice))) : error;
    }
  }

  async view(): Promise<NetworkView | undefined> {
    return this.current?.view();
  }

  async stop(): Promise<void> {
    await this.starting?.catch(() => undefined);
    await this.current?.stop();
  }

  /** Stops it, and forgets what it showed. */
  async close(): Promise<void> {
    await this.stop();
    this.current = undefined;
  }
}
