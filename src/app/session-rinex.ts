import { Zip, ZipDeflate } from 'fflate';
import { InputError } from '../formats/input-error';
import { RinexConversion } from '../formats/rinex/convert';
import type { ReceiverDescription } from '../gnss/observations';
import { fromUnixMs, type GpsTime } from '../gnss/time';
import { LINK_NAMES, type LinkName } from '../links/link';
import type { SessionStore, SessionSummary } from '../store/sessions';

/** The pole is not among it: that belongs to each point. */
function statedOfReceiver({
  settings: { antennaType, antennaHeightM },
  simulated,
}: SessionSummary): ReceiverDescription {
  return {
    markerName: simulated ? 'SIMULATED' : undefined,
    antennaType,
    antennaOffsetM: antennaHeightM ? { east: 0, north: 0, up: antennaHeightM } : undefined,
  };
}

/** What one link of a stored session delivered, as RINEX. A running session is taken as far as it has come. */
export function sessionConversion(store: SessionStore, id: string, link: LinkName, date?: GpsTime): RinexConversion {
  const summary = store.summary(id);
  let entries: number | undefined;
  function* read(): Generator<Uint8Array> {
    let count = 0;
    for (const entry of store.rawLog(id)) {
      if (count === entries) break;
      count++;
      if (entry.link === link && entry.kind === 'data') yield entry.bytes;
    }
    entries = count;
  }
  // RTCM states no week. The computer's clock knows it only if the data was live.
  const started = summary.receiver.startsWith('file:') ? undefined : fromUnixMs(summary.startedUnixMs);
  const createdAt = new Date();
  return new RinexConversion(read, {
    sourceName: `This session's log of the ${link}`,
    near: date ?? summary.firstTime ?? started,
    notAfter: fromUnixMs(createdAt.getTime()),
    receiver: link === 'receiver' ? statedOfReceiver(summary) : undefined,
    createdAt,
  });
}

export interface RinexFile {
  readonly name: string;
  readonly text: Iterable<string>;
}

const STEMS: Readonly<Record<LinkName, string>> = { receiver: 'rover', corrections: 'base' };

/** The receiver's files, and the base's where the corrections were a base's observations. */
export function sessionRinex(store: SessionStore, id: string): { files: RinexFile[]; notes: string[] } {
  const files: RinexFile[] = [];
  const notes: string[] = [];
  for (const link of LINK_NAMES) {
    try {
      const conversion = sessionConversion(store, id, link);
      files.push({ name: `${STEMS[link]}.obs`, text: conversion.observations() });
      if (conversion.ephemerisCount > 0) files.push({ name: `${STEMS[link]}.nav`, text: conversion.navigation() });
      notes.push(...conversion.warnings);
    } catch (error) {
      // Corrections of any other kind have no RINEX form.
      if (link === 'receiver' || !(error instanceof InputError)) throw error;
    }
  }
  return { files, notes };
}

/** A ZIP archive, in pieces, so that a day's observations are never in memory. */
export function* zipped(files: readonly RinexFile[]): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const { name, text } of files) {
    const entry = new ZipDeflate(name, { level: 3 });
    zip.add(entry);
    for (const piece of text) {
      entry.push(Buffer.from(piece));
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}
