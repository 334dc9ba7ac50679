import { casterGga } from '../formats/ntrip/gga';
import { ReportedPositions } from '../formats/reported-position';
import { fromUnixMs, type GpsTime } from '../gnss/time';
import type { Vector3 } from '../gnss/vector';
import type { Solution } from '../rover/solution';

/** Casters ignore a position from too few satellites, so one that comes without a count is given this. */
const USUAL_SATELLITES = 10;

/**
 * Where to tell a caster that the rover is. A network sends nothing until it knows, and until it sends, the engine
 * may have no ephemerides to find out with. So the receiver's own position stands in, and before that the user's.
 */
export class RoverPlace {
  private readonly reported = new ReportedPositions();
  private best?: { readonly ecef: Vector3; readonly time?: GpsTime; readonly satellites?: number };
  private isSolving = false;

  constructor(approximateEcef?: Vector3) {
    this.best = approximateEcef && { ecef: approximateEcef };
  }

  hearBytes(bytes: Uint8Array): void {
    const ecef = this.isSolving ? undefined : this.reported.latestIn(bytes);
    if (ecef) this.best = { ecef };
  }

  hearSolution({ time, position, satellites }: Solution): void {
    this.isSolving = position !== undefined;
    if (!position) return;
    this.best = { ecef: position.ecef, time, satellites: satellites.filter(({ use }) => use !== 'unused').length };
  }

  gga(unixMs: number): string | undefined {
    const { best } = this;
    return best && casterGga(best.time ?? fromUnixMs(unixMs), best.ecef, best.satellites ?? USUAL_SATELLITES);
  }
}
