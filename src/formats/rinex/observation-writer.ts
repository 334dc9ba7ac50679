import type { ObservationEpoch, ReceiverDescription, SignalObservation } from '../../gnss/observations';
import { SYSTEMS, systemOf, type SatelliteId, type SignalCode, type System } from '../../gnss/signals';
import type { GpsTime } from '../../gnss/time';
import { calendarOf, fixed, headerLine, headerStart, padded, type Provenance } from './writing';

const KINDS = { C: 'pseudorangeM', L: 'phaseCycles', D: 'dopplerHz', S: 'strengthDbHz' } as const;
type Kind = keyof typeof KINDS;
const KIND_ORDER = Object.keys(KINDS) as Kind[];

const TYPES_A_LINE = 13;
const SLOTS_A_LINE = 8;
const BLANK_CELL = ' '.repeat(16);
const LOSS_OF_LOCK = { slip: 1, halfCycle: 2 } as const;
const HEADER_EVENT = 4;

/** The observation types that a header must list, found by looking at every epoch. */
export class ObservationTypes {
  private readonly found = new Map<System, Map<SignalCode, Set<Kind>>>();

  add({ satellites }: ObservationEpoch): void {
    for (const { satellite, signals } of satellites) {
      const system = systemOf(satellite);
      const codes = this.found.get(system) ?? new Map<SignalCode, Set<Kind>>();
      for (const signal of signals) {
        const kinds = codes.get(signal.code) ?? new Set();
        for (const kind of KIND_ORDER) if (signal[KINDS[kind]] !== undefined) kinds.add(kind);
        if (kinds.size > 0) this.found.set(system, codes.set(signal.code, kinds));
      }
    }
  }

  list(): ReadonlyMap<System, readonly (readonly [Kind, SignalCode])[]> {
    const listed = SYSTEMS.filter((system) => this.found.has(system)).map((system) => {
      const codes = [...(this.found.get(system) ?? [])].sort(([a], [b]) => (a < b ? -1 : 1));
      const types = codes.flatMap(([code, kinds]) =>
        KIND_ORDER.filter((kind) => kinds.has(kind)).map((kind) => [kind, code] as const),
      );
      return [system, types] as const;
    });
    return new Map(listed);
  }
}

export interface ObservationHeader extends Provenance {
  readonly receiver: ReceiverDescription;
  readonly types: ReturnType<ObservationTypes['list']>;
  readonly first: GpsTime;
  readonly last: GpsTime;
  readonly glonassChannels: ReadonlyMap<SatelliteId, number>;
}

/** A record that goes on in further lines, which are indented by the width of its start. */
function continued(start: string, items: readonly string[], perLine: number, label: string): string[] {
  return Array.from({ length: Math.max(1, Math.ceil(items.length / perLine)) }, (_, line) => {
    const part = items.slice(line * perLine, (line + 1) * perLine).join('');
    return headerLine((line === 0 ? start : ' '.repeat(start.length)) + part, label);
  });
}

function stationLines({
  markerName = '',
  antennaType = '',
  antennaOffsetM,
  markerEcef,
}: ReceiverDescription): string[] {
  const metres = (values: readonly number[]): string => values.map((value) => fixed(value, 14, 4)).join('');
  const { east = 0, north = 0, up = 0 } = antennaOffsetM ?? {};
  return [
    headerLine(markerName, 'MARKER NAME'),
    headerLine(' '.repeat(20) + antennaType.slice(0, 20), 'ANT # / TYPE'),
    headerLine(metres(markerEcef ?? [0, 0, 0]), 'APPROX POSITION XYZ'),
    headerLine(metres([up, east, north]), 'ANTENNA: DELTA H/E/N'),
  ];
}

function timeLine(time: GpsTime, label: string): string {
  const { parts, second } = calendarOf(time);
  return headerLine(`${parts.map((part) => fixed(part, 6, 0)).join('')}${fixed(second, 13, 7)}     GPS`, label);
}

/** RINEX 3.04, table A2. */
export function observationHeader(header: ObservationHeader): string {
  const { receiver, types, first, last, glonassChannels } = header;
  const slots = [...glonassChannels].sort().map(([satellite, channel]) => `${satellite} ${fixed(channel, 2, 0)} `);
  const glonass = [
    ...continued(`${fixed(slots.length, 3, 0)} `, slots, SLOTS_A_LINE, 'GLONASS SLOT / FRQ #'),
    headerLine(['C1C', 'C1P', 'C2C', 'C2P'].map((type) => ` ${type}`.padEnd(13)).join(''), 'GLONASS COD/PHS/BIS'),
  ];
  return [
    headerStart('OBSERVATION DATA', header),
    headerLine('', 'OBSERVER / AGENCY'),
    headerLine('', 'REC # / TYPE / VERS'),
    ...stationLines(receiver),
    ...[...types].flatMap(([system, list]) => {
      const names = list.map(([kind, code]) => ` ${kind}${code}`);
      return continued(`${system}  ${fixed(names.length, 3, 0)}`, names, TYPES_A_LINE, 'SYS / # / OBS TYPES');
    }),
    headerLine('DBHZ', 'SIGNAL STRENGTH UNIT'),
    timeLine(first, 'TIME OF FIRST OBS'),
    timeLine(last, 'TIME OF LAST OBS'),
    // A record with only its system says that the alignment of the phases is not known.
    ...[...types.keys()].map((system) => headerLine(system, 'SYS / PHASE SHIFT')),
    ...(types.has('R') ? glonass : []),
    headerLine('', 'END OF HEADER'),
  ].join('');
}

function cell(kind: Kind, signal: SignalObservation | undefined): string {
  const value = signal?.[KINDS[kind]];
  const text = value === undefined ? '' : fixed(value, 14, 3);
  if (!signal || text.length !== 14) return BLANK_CELL;
  const flags = (signal.lostLock ? LOSS_OF_LOCK.slip : 0) | (signal.halfCycleUnresolved ? LOSS_OF_LOCK.halfCycle : 0);
  return `${text}${kind === 'L' && flags ? flags : ' '} `;
}

/** RINEX 3.04, table A3. */
export function epochRecord({ time, satellites }: ObservationEpoch, types: ObservationHeader['types']): string {
  const lines = satellites.flatMap(({ satellite, signals }) => {
    const cells = (types.get(systemOf(satellite)) ?? []).map(([kind, code]) =>
      cell(
        kind,
        signals.find((signal) => signal.code === code),
      ),
    );
    const values = cells.join('').trimEnd();
    return values ? `${satellite}${values}\n` : [];
  });
  const { parts, second } = calendarOf(time);
  return `> ${parts.map(padded).join(' ')}${fixed(second, 11, 7)}  0${fixed(lines.length, 3, 0)}\n${lines.join('')}`;
}

/** The event by which a file says that its station has changed. */
export function stationEvent(receiver: ReceiverDescription): string {
  const lines = stationLines(receiver);
  return `${'>'.padEnd(31)}${HEADER_EVENT}${fixed(lines.length, 3, 0)}\n${lines.join('')}`;
}
