import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../formats/input-error';
import type { MountpointEntry } from '../../formats/ntrip/sourcetable';
import { RAD_PER_DEG, toGeodetic } from '../../gnss/geodesy';
import { add, scale } from '../../gnss/vector';
import type { Mountpoint } from '../caster/mountpoint';
import { CasterPush } from '../caster/push';
import type { LinkStatus } from '../link';
import { CASTER_LIMITS, type CasterOptions, NtripCaster } from '../ntrip-caster';
import { formatAddress, type NtripSource } from '../source';
import { untilOneEnds } from '../together';
import type { Notify } from './feed';
import { type Health, healthOf } from './health';
import { NetworkService } from './network-service';
import type { NetworkPlan } from './plan';
import { VirtualMountpoint } from './virtual-mountpoint';

export interface Serving extends Pick<CasterOptions, 'logins' | 'tls'> {
  readonly host: string;
  readonly port: number;
  readonly mount: string;
  /** By default `mount` with `_VRS`. */
  readonly vrsMount?: string;
  readonly push?: readonly NtripSource[];
}

const CONGESTED_WAIT_MS = 10;

function entriesOf({ stations }: NetworkPlan, { mount, vrsMount = `${mount}_VRS` }: Serving): MountpointEntry[] {
  const middle = toGeodetic(scale(stations.map(({ markerEcef }) => markerEcef).reduce(add), 1 / stations.length));
  const common = {
    identifier: `Network of ${stations.length}`,
    systems: '',
    network: 'Trigpoint',
    country: '',
    location: { latitudeDeg: middle.latitudeRad / RAD_PER_DEG, longitudeDeg: middle.longitudeRad / RAD_PER_DEG },
    fromNetwork: true,
    needsLogin: false,
  };
  const formatDetails = '1005(10),1033(10),1074,1094,1114,1124,1019,1042,1044,1046';
  return [
    { ...common, mount, format: 'RTCM 3', formatDetails: 'Trigpoint PPP-RTK', needsPosition: false },
    { ...common, mount: vrsMount, format: 'RTCM 3.2', formatDetails, needsPosition: true },
  ];
}

/** A running network behind an NTRIP caster: its stream, its virtual stations, its health, and its pushes. */
export class NetworkCaster {
  readonly service: NetworkService;
  /** The correction stream's, and the virtual stations'. */
  readonly mountpoints: readonly Mountpoint[];
  /** Of the mountpoints, as sources. Set by {@link open}. */
  addresses: readonly string[] = [];
  private readonly caster: NtripCaster;
  private readonly virtual: VirtualMountpoint;
  private readonly pushes: readonly CasterPush[];
  private readonly closing = new AbortController();

  constructor(
    plan: NetworkPlan,
    private readonly serving: Serving,
    private readonly notify: Notify,
  ) {
    const health = (): { healthy: boolean; report: Health } => {
      const report = this.health();
      return { healthy: report.status !== 'down', report };
    };
    this.caster = new NtripCaster((text) => notify('info', text), CASTER_LIMITS, { ...serving, health });
    this.mountpoints = entriesOf(plan, serving).map((entry) => this.caster.addMountpoint(entry));
    this.virtual = new VirtualMountpoint(this.mountpoints[1], (text) => notify('warning', text));
    this.pushes = (serving.push ?? []).map((target) => new CasterPush(target));
    this.service = new NetworkService(plan, { corrections: (bytes) => this.broadcast(bytes), notify });
  }

  /** Rejects with an `InputError` if a file or the port will not do. Call {@link close} afterwards in any case. */
  async open(): Promise<void> {
    const { host, tls } = this.serving;
    await this.service.open();
    const address = formatAddress({ host, port: await this.caster.listen(this.serving.port, host) });
    this.addresses = this.mountpoints.map(({ entry }) => `${tls ? 'ntrips' : 'ntrip'}://${address}/${entry.mount}`);
  }

  /** Until recordings end or `signal` aborts. */
  async run(signal: AbortSignal): Promise<void> {
    const either = AbortSignal.any([signal, this.closing.signal]);
    const onStatus = ({ state, text }: LinkStatus): void =>
      this.notify(state === 'retrying' ? 'warning' : 'info', text);
    await untilOneEnds(either, (stop) => {
      // A recording that waits for its clients has to stop waiting.
      stop.addEventListener('abort', () => this.closing.abort(), { once: true });
      return [this.service.run(stop), ...this.pushes.map((push) => push.run(onStatus, stop))];
    });
    const { time, fault } = this.service.report;
    if (time === undefined && !signal.aborted) {
      throw new InputError(fault ?? 'The recordings gave no corrections. They need ephemerides of their time.');
    }
  }

  health(): Health {
    const rovers = Object.fromEntries(this.mountpoints.map(({ entry, clientCount }) => [entry.mount, clientCount]));
    const pushes = this.pushes.map(({ status }) => status.state);
    return healthOf(this.service, { rovers, pushes }, performance.now());
  }

  /** Lets clients take what is on its way to them, unless `abruptly`. */
  async close(abruptly = false): Promise<void> {
    this.closing.abort();
    await Promise.all([this.service.close(), this.virtual.close(), this.caster.close(abruptly)]);
  }

  private async broadcast(bytes: Uint8Array): Promise<void> {
    this.mountpoints[0].send(bytes);
    for (const push of this.pushes) push.send(bytes);
    await this.virtual.send(bytes);
    const { inputs } = this.service.plan;
    if (inputs.kind !== 'files' || inputs.speed !== 'max') return;
    // With no clock to keep, the fastest client sets the pace.
    while (this.mountpoints.some(({ congested }) => congested) && !this.closing.signal.aborted)
      await sleep(CONGESTED_WAIT_MS);
  }
}
