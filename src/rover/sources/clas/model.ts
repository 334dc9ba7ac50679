import type { GridNetwork } from '../../../formats/cssr/grid';
import { EVERY_NETWORK } from '../../../formats/cssr/messages';
import type { KeplerEphemeris } from '../../../gnss/ephemeris';
import type { EphemerisStore } from '../../../gnss/ephemeris-store';
import { toGeodetic } from '../../../gnss/geodesy';
import type { SatelliteId } from '../../../gnss/signals';
import { NO_MODELS, Site, type Orbit } from '../../../gnss/site';
import type { GpsTime } from '../../../gnss/time';
import type { Vector3 } from '../../../gnss/vector';
import type { CorrectionModel, Corrections } from '../../corrections';
import type { Reason } from '../../solution';
import { Broadcast } from './broadcast';
import { localCorrections } from './local-corrections';
import { Grid, REACH_M } from './grid-place';
import type { DatedMessage } from './history';

/** A generator whose clocks are this far behind another's has stopped, or is no longer received. */
const SILENT_S = 12;
const LEAST_SATELLITES = 4;
const ARC_NUMBERS = 2 ** 22;

/** Why the rover, where it last asked, got less than the service had. */
export type Shortfall =
  | { readonly kind: 'outside'; readonly nearestM: number }
  | { readonly kind: 'other-grid'; readonly network: number; readonly defined: number; readonly sent: number }
  | { readonly kind: 'no-ephemerides' };

/** QZSS CLAS as the rover's corrections. */
export class ClasModel implements CorrectionModel {
  shortfall?: Shortfall;
  private readonly grid: Grid;
  /** In order of preference. One is kept to for as long as it is heard, since a change starts every ambiguity afresh. */
  private broadcasts: Broadcast[] = [];
  private arcCount = 0;

  constructor(
    definition: readonly GridNetwork[],
    private readonly ephemerides: EphemerisStore,
  ) {
    this.grid = new Grid(definition);
  }

  get time(): GpsTime | undefined {
    return this.broadcasts.at(0)?.time;
  }

  /** Whether the rover has too few of the ephemerides that the service names for a position. */
  get lacksEphemerides(): boolean {
    const named = this.broadcasts.at(0)?.history.all('orbits', EVERY_NETWORK).at(-1)?.orbits;
    return !!named && [...named.keys()].filter((satellite) => this.placedBy(satellite)).length < LEAST_SATELLITES;
  }

  accept(message: DatedMessage, generator: number): void {
    const held = this.broadcasts.find((each) => each.generator === generator);
    const broadcast = held ?? new Broadcast(generator, () => ++this.arcCount % ARC_NUMBERS);
    if (!held) this.broadcasts.push(broadcast);
    broadcast.accept(message);
    const isSilent = ({ time }: Broadcast): boolean => (time ?? -Infinity) < (broadcast.time ?? -Infinity) - SILENT_S;
    this.broadcasts.sort((a, b) => Number(isSilent(a)) - Number(isSilent(b)));
  }

  /** Drops what one generator has said, or what all have. */
  forget(generator?: number): void {
    this.broadcasts = this.broadcasts.filter((each) => generator !== undefined && each.generator !== generator);
  }

  orbitOf(satellite: SatelliteId): Orbit | undefined {
    const ephemeris = this.placedBy(satellite);
    return ephemeris && { ephemeris };
  }

  whyNone(positionEcef?: Vector3): Reason | undefined {
    const nearestM = positionEcef && this.grid.placesOf(toGeodetic(positionEcef)).at(0)?.nearestM;
    if (nearestM !== undefined && nearestM > REACH_M) return 'outside-network';
    return !positionEcef || this.lacksEphemerides ? 'no-ephemerides' : undefined;
  }

  correctionsAt(positionEcef: Vector3, time: GpsTime): Corrections | undefined {
    const site = new Site(positionEcef, time, NO_MODELS);
    const places = this.grid.placesOf(site.place);
    const nearestM = places.at(0)?.nearestM ?? 0;
    this.shortfall = nearestM > REACH_M ? { kind: 'outside', nearestM } : undefined;
    for (const place of places.filter((each) => each.nearestM <= REACH_M)) {
      for (const broadcast of this.broadcasts) {
        const { network, gridPoints: defined } = place;
        const sent = broadcast.setsOf(network).at(0)?.gridPoints ?? defined;
        if (sent !== defined) {
          this.shortfall = { kind: 'other-grid', network, defined, sent };
          continue;
        }
        const corrections = localCorrections(broadcast, { place, site }, (satellite, issue) => {
          const ephemeris = this.ephemerides.byIssue(satellite, issue, time);
          const placedBy = this.placedBy(satellite);
          return ephemeris && placedBy && { ephemeris, placedBy };
        });
        if (!corrections || corrections.satellites.size < LEAST_SATELLITES) continue;
        this.shortfall = undefined;
        return corrections;
      }
    }
    return undefined;
  }

  /** The newest that the service names and the rover has. */
  private placedBy(satellite: SatelliteId): KeplerEphemeris | undefined {
    for (const broadcast of this.broadcasts) {
      const ephemeris = broadcast.history.newest(EVERY_NETWORK, ({ orbits, time }) => {
        const issue = orbits?.get(satellite)?.issue;
        return issue === undefined ? undefined : this.ephemerides.byIssue(satellite, issue, time);
      });
      if (ephemeris) return ephemeris;
    }
    return undefined;
  }
}
