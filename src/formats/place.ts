import { type Geodetic, RAD_PER_DEG } from '../gnss/geodesy';
import { InputError } from './input-error';

const ANGLE = String.raw`([NSEW])?\s*([-+]?\d+(?:\.\d+)?)\s*°?\s*([NSEW])?`;
const PLACE = new RegExp(
  String.raw`^${ANGLE}(?:\s*[,;]\s*|\s+)${ANGLE}(?:(?:\s*[,;]\s*|\s+)([-+]?\d+(?:\.\d+)?)\s*m?)?$`,
  'i',
);
const HEIGHT_M = { least: -500, most: 9000 } as const;

/** A typed place: latitude and longitude in decimal degrees, signed or with N, S, E and W, and perhaps a height. */
export function parsePlace(typed: string): Geodetic {
  const refuse = (fault: string): never => {
    throw new InputError(
      `The position "${typed}" ${fault}. Give latitude and longitude in degrees, as in 53.28, -9.06.`,
    );
  };
  let text = typed
    .trim()
    .replace(/[−–]/g, '-')
    .replace(/^\((.*)\)$/, '$1');
  // Commas are decimal where something else separates the numbers, and there is no point to be the decimal sign.
  if (!text.includes('.') && /\d,\d.*[;\s].*\d,\d/.test(text)) text = text.replace(/(\d),(\d)/g, '$1.$2');
  const match = PLACE.exec(text) ?? refuse('cannot be read');
  const angles = [1, 4].map((at) => {
    const [before, digits, after] = match.slice(at, at + 3);
    const letter = (before ?? after)?.toUpperCase() ?? '';
    if ((before && after) || (letter && digits.startsWith('-'))) refuse('says twice which side it is on');
    return { letter, degrees: /[SW]/.test(letter) ? -Number(digits) : Number(digits) };
  });
  const [latitude, longitude] = /[EW]/.test(angles[0].letter) ? angles.reverse() : angles;
  if (/[EW]/.test(latitude.letter) || /[NS]/.test(longitude.letter)) refuse('lacks a latitude or a longitude');
  if (Math.abs(latitude.degrees) > 90 || Math.abs(longitude.degrees) > 360) refuse('is not on the Earth');
  const heightM = Number(match[7] ?? 0);
  if (heightM < HEIGHT_M.least || heightM > HEIGHT_M.most) refuse('has a height that is not on the ground');
  return { latitudeRad: latitude.degrees * RAD_PER_DEG, longitudeRad: longitude.degrees * RAD_PER_DEG, heightM };
}
