import proj4 from 'proj4';
import { InputError } from '../../formats/input-error';
import type { CoordinateSystem } from '../job';
import { unitOfLength } from './units';

/** `text` is an EPSG code, with or without "EPSG:", or WKT, or a PROJ string. */
export async function findSystem(text: string): Promise<CoordinateSystem> {
  const code = /^(?:epsg:)?(\d+)$/i.exec(text.trim())?.[1];
  const entry = code ? (await import('./epsg-entries')).ENTRIES[code] : undefined;
  if (code && !entry?.proj4) throw new InputError(`Trigpoint knows no coordinate system EPSG:${code}.`);
  const definition = entry?.proj4?.replace(/\+nadgrids=\S+/, '') ?? text;
  const unit = unitOfLength((new proj4.Proj(definition) as { to_meter?: number }).to_meter ?? 1) ?? 'm';
  return { name: entry?.name ?? 'Custom system', ...(code && { epsg: Number(code) }), definition, unit };
}
