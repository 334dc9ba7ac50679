import { type Geodetic, RAD_PER_DEG } from '../../gnss/geodesy';
import { isCompactMsmType, isLegacyType, isMsmType, ssrFormatOf } from '../rtcm/message-types';
import type { MountpointEntry } from './sourcetable';

export interface MountpointChoice extends MountpointEntry {
  /** `doubtful` may work: the table does not say enough, or the base is far. */
  readonly usable: 'yes' | 'doubtful' | 'no';
  /** What it is, and why it is not usable, in a few words. */
  readonly verdict: string;
  readonly distanceKm?: number;
}

type Verdict = readonly [MountpointChoice['usable'], string];

const MEAN_RADIUS_KM = 6371;
/** Beyond this the atmosphere differs too much for a single base to fix promptly. */
const FAR_BASE_KM = 50;
const USELESS_BASE_KM = 200;
const COMPACT_SSR = 4073;
const FORMAT_REMARKS: readonly (readonly [RegExp, string])[] = [
  [/SPARTN/i, 'SPARTN is not supported'],
  [/SSR/i, 'SSR is not supported'],
  [/^RTCM[\s_-]*(v\s*)?2/i, 'RTCM 2 is not supported'],
];

/** GLONASS, SBAS and NavIC are not used for positioning. */
const isPositioningType = (type: number): boolean =>
  (isLegacyType(type) && type <= 1004) || (isMsmType(type) && [107, 109, 111, 112].includes(Math.floor(type / 10)));

function judgeContent({ format, formatDetails, fromNetwork, needsPosition, location }: MountpointEntry): Verdict {
  if (/Trigpoint/i.test(formatDetails)) return ['yes', 'Trigpoint network'];
  const types = Array.from(formatDetails.replace(/\([^()]*\)/g, ' ').matchAll(/\b[14]\d{3}(?!\d)/g), Number);
  if (types.includes(COMPACT_SSR)) return ['doubtful', 'Compact SSR: usable if it is CLAS'];
  const remark = FORMAT_REMARKS.find(([pattern]) => pattern.test(format))?.[1];
  if (remark) return ['no', remark];
  if (format !== '' && !/RTCM/i.test(format)) return ['no', `${format} is not supported`];

  // Some casters ask for the position on their single bases too.
  const kind = fromNetwork || (needsPosition && !location) ? 'Network' : 'Single base';
  const observations = types.filter(isPositioningType);
  if (observations.some((type) => !isCompactMsmType(type)) || /MSM\s*[4-7]/i.test(`${format} ${formatDetails}`)) {
    return ['yes', kind];
  }
  if (observations.length > 0 || /MSM\s*[1-3]/i.test(formatDetails)) return ['no', 'MSM1 to MSM3 are not supported'];
  const ssr = types.map(ssrFormatOf).find(Boolean);
  if (ssr) return ['no', `${ssr} is not supported`];
  if (types.some((type) => isMsmType(type) || isLegacyType(type))) return ['no', 'No GPS, Galileo, BeiDou or QZSS'];
  return types.length > 0 ? ['no', 'No observations'] : ['doubtful', `${kind}; its messages are not listed`];
}

/** Along a great circle, by the haversine formula. */
function distanceKm(from: Geodetic, { latitudeDeg, longitudeDeg }: NonNullable<MountpointEntry['location']>): number {
  const [latitudeRad, longitudeRad] = [latitudeDeg * RAD_PER_DEG, longitudeDeg * RAD_PER_DEG];
  const haversine = (radians: number): number => Math.sin(radians / 2) ** 2;
  const across = Math.cos(from.latitudeRad) * Math.cos(latitudeRad) * haversine(longitudeRad - from.longitudeRad);
  return 2 * MEAN_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine(latitudeRad - from.latitudeRad) + across)));
}

function choiceOf(entry: MountpointEntry, from?: Geodetic): MountpointChoice {
  const [usable, verdict] = judgeContent(entry);
  const distance = from && entry.location && distanceKm(from, entry.location);
  const baselineKm = verdict.startsWith('Single base') ? distance : undefined;
  const choice = { ...entry, usable, verdict, distanceKm: distance };
  if (baselineKm === undefined || baselineKm <= FAR_BASE_KM) return choice;
  return baselineKm > USELESS_BASE_KM
    ? { ...choice, usable: 'no', verdict: 'Single base, too far' }
    : { ...choice, usable: 'doubtful', verdict: 'Single base, far' };
}

/** Nearest first. A usable network that states no place comes before all, and anything else without one after. */
export function chooseMountpoints(entries: readonly MountpointEntry[], from?: Geodetic): MountpointChoice[] {
  const rank = ({ distanceKm, usable, verdict }: MountpointChoice): number =>
    distanceKm ?? (from && (usable === 'no' || verdict.startsWith('Single base')) ? Number.MAX_VALUE : -1);
  return entries.map((entry) => choiceOf(entry, from)).sort((a, b) => rank(a) - rank(b));
}
