import type { Ephemeris, KeplerEphemeris } from './ephemeris';
import { type SatelliteId, type System, systemOf } from './signals';
import type { GpsTime } from './time';

const HOUR_S = 3600;

/** Seconds from toe. */
interface Schedule {
  readonly validFromS: number;
  readonly validUntilS: number;
  readonly usualBroadcastS: number;
}

/** GPS and QZSS centre their fit on toe and send it ahead. Galileo and BeiDou send theirs from toe onward. */
const GPS_SCHEDULE: Schedule = { validFromS: -2 * HOUR_S, validUntilS: 2 * HOUR_S, usualBroadcastS: -2 * HOUR_S };
const SCHEDULES: Partial<Record<System, Schedule>> = {
  R: { validFromS: -HOUR_S / 2, validUntilS: HOUR_S / 2, usualBroadcastS: -HOUR_S / 4 },
  J: { validFromS: -HOUR_S, validUntilS: HOUR_S, usualBroadcastS: -HOUR_S },
  E: { validFromS: -HOUR_S / 2, validUntilS: 4 * HOUR_S, usualBroadcastS: 660 },
  C: { validFromS: -HOUR_S, validUntilS: 2 * HOUR_S, usualBroadcastS: 0 },
};

/**
 * A fresh GPS upload is marked by a toe a few times 16 s before that of the record it replaces. Rounding toe to this
 * step puts both in one slot, so they expire together. Validity spans are widened by as much.
 */
const SLOT_S = 300;
const ISSUE_REACH_S = 6 * HOUR_S;

/** QZSS always flags one of L1 C/A (16) and L1 C/B (1), since it sends only one; the top bit covers the one it sends. */
const QZSS_HEALTH_BITS = 0b101110;
/** Each Galileo message speaks for its own signals: I/NAV for E1-B and E5b, F/NAV for E5a. */
const GALILEO_HEALTH_BITS = { INAV: 0b111_000_111, FNAV: 0b000_111_000 } as const;

interface Entry {
  readonly ephemeris: Ephemeris;
  readonly slotS: number;
  readonly broadcastS: number;
  readonly healthy: boolean;
}

const scheduleOf = (satellite: SatelliteId): Schedule => SCHEDULES[systemOf(satellite)] ?? GPS_SCHEDULE;

function isHealthy(ephemeris: Ephemeris): boolean {
  if (ephemeris.kind === 'glonass') return ephemeris.health === 0;
  const { satellite, message, health } = ephemeris;
  if (message !== 'LNAV') return (health & GALILEO_HEALTH_BITS[message]) === 0;
  return (systemOf(satellite) === 'J' ? health & QZSS_HEALTH_BITS : health) === 0;
}

function entryOf(ephemeris: Ephemeris): Entry {
  const { validFromS, validUntilS, usualBroadcastS } = scheduleOf(ephemeris.satellite);
  const slotS = Math.round(ephemeris.orbitTime / SLOT_S) * SLOT_S;
  const sent = ephemeris.transmitTime;
  const plausible = sent !== undefined && sent >= slotS + validFromS - HOUR_S && sent <= slotS + validUntilS;
  return { ephemeris, slotS, broadcastS: plausible ? sent : slotS + usualBroadcastS, healthy: isHealthy(ephemeris) };
}

const isFnav = (ephemeris: Ephemeris): boolean => ephemeris.kind === 'kepler' && ephemeris.message === 'FNAV';
const issueOf = (ephemeris: Ephemeris): number | undefined =>
  ephemeris.kind === 'kepler' ? ephemeris.issue : undefined;

const isSame = (a: Ephemeris, b: Ephemeris): boolean =>
  a.orbitTime === b.orbitTime && issueOf(a) === issueOf(b) && isFnav(a) === isFnav(b) && a.health === b.health;

/** Positive when the first has the better message. I/NAV is the one that every receiver of E1 has. */
const messageAdvantage = (a: Ephemeris, b: Ephemeris): number => Number(isFnav(b)) - Number(isFnav(a));

const preference = (a: Entry, b: Entry): number =>
  messageAdvantage(a.ephemeris, b.ephemeris) || a.slotS - b.slotS || a.broadcastS - b.broadcastS;

function firstSlotFrom(entries: readonly Entry[], slotS: number): number {
  let low = 0;
  let high = entries.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (entries[middle].slotS < slotS) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The broadcast ephemerides of every system, from any mix of files and streams. */
export class EphemerisStore {
  /** By slot, and within a slot by arrival. */
  private readonly entries = new Map<SatelliteId, Entry[]>();

  /** Ignores a record that it already holds. */
  add(ephemeris: Ephemeris): void {
    const entries = this.entries.get(ephemeris.satellite) ?? [];
    const entry = entryOf(ephemeris);
    let index = firstSlotFrom(entries, entry.slotS);
    for (; entries[index]?.slotS === entry.slotS; index++) {
      if (isSame(entries[index].ephemeris, ephemeris)) return;
    }
    entries.splice(index, 0, entry);
    this.entries.set(ephemeris.satellite, entries);
  }

  /**
   * The newest valid record that had been broadcast by then, or failing that the next valid one to be broadcast.
   * Undefined too while the satellite's latest word is that it is unhealthy.
   */
  best(satellite: SatelliteId, time: GpsTime): Ephemeris | undefined {
    const entries = this.entries.get(satellite);
    if (!entries) return undefined;
    const { validFromS, validUntilS } = scheduleOf(satellite);
    let preferred: Entry | undefined;
    let latest: Entry | undefined;
    let upcoming: Entry | undefined;
    for (let index = firstSlotFrom(entries, time - validUntilS - SLOT_S); index < entries.length; index++) {
      const entry = entries[index];
      if (entry.slotS + validFromS - SLOT_S > time) break;
      if (entry.broadcastS <= time) {
        if (!preferred || preference(entry, preferred) >= 0) preferred = entry;
        if (!latest || entry.broadcastS >= latest.broadcastS) latest = entry;
      } else if (!upcoming || (upcoming.broadcastS - entry.broadcastS || preference(entry, upcoming)) >= 0) {
        upcoming = entry;
      }
    }
    const chosen = preferred ?? upcoming;
    return chosen?.healthy && latest?.healthy !== false ? chosen.ephemeris : undefined;
  }

  /** The record that a correction names, whatever its health. Issue numbers recur, so the nearest toe decides. */
  byIssue(satellite: SatelliteId, issue: number, time: GpsTime): KeplerEphemeris | undefined {
    const entries = this.entries.get(satellite) ?? [];
    let found: KeplerEphemeris | undefined;
    for (let index = firstSlotFrom(entries, time - ISSUE_REACH_S); index < entries.length; index++) {
      const { ephemeris, slotS } = entries[index];
      if (slotS > time + ISSUE_REACH_S) break;
      if (ephemeris.kind !== 'kepler' || ephemeris.issue !== issue) continue;
      const nearerByS = found ? Math.abs(found.orbitTime - time) - Math.abs(ephemeris.orbitTime - time) : 0;
      if (!found || (messageAdvantage(ephemeris, found) || nearerByS) > 0) found = ephemeris;
    }
    return found;
  }

  /** Drops the records that no question about this time or a later one can return. */
  forgetBefore(time: GpsTime): void {
    for (const entries of this.entries.values()) {
      const stale = firstSlotFrom(entries, time - ISSUE_REACH_S);
      if (stale > 0) entries.splice(0, stale);
    }
  }
}
