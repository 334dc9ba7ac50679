import { InputError } from './input-error';
import { SpartnFramer } from './spartn';
import { decodeText } from './text/encoding';

/** How much of a file {@link kindOf} looks at. */
export const KIND_HEAD_BYTES = 4096;

export const NMEA_KIND = 'NMEA text, which has positions but no raw measurements';
export const CORRECTIONS_KIND = 'a corrections stream';
export const UBX_KIND = 'a u-blox UBX log';
const SBF_KIND = 'a Septentrio SBF log';
export const RTCM_KIND = 'an RTCM 3 stream';
const OBSERVATIONS_KIND = 'a RINEX observation file';
const NAVIGATION_KIND = 'a RINEX navigation file';

const RINEX_OBSERVATIONS = /^.{55,65}CRINEX VERS|^.{20}O.{35,45}RINEX VERSION/;

export const isRinexObservations = (head: Uint8Array): boolean =>
  RINEX_OBSERVATIONS.test(decodeText(head).replace(/^\s*[\r\n]/, ''));

/** Each pattern is tried on the text from the first line that is not empty. */
const TEXT_KINDS: readonly (readonly [RegExp, string])[] = [
  [RINEX_OBSERVATIONS, OBSERVATIONS_KIND],
  [/^.{20}[NGHLEJ].{35,45}RINEX VERSION/, NAVIGATION_KIND],
  [/^.{20}C.{35,50}RINEX VERSION/, 'a RINEX clock file'],
  [/^.{20}M.{35,45}RINEX VERSION/, 'a RINEX weather file'],
  [
    /^ {4,6}[234](\.\d*)? +(OBS|[NG]\b|NAV|GLO)|^[13]\.0 +COMPACT/,
    'a RINEX file whose first line is cut off or damaged',
  ],
  [/^.*ANTEX VERSION/, 'an ANTEX antenna file'],
  [/^ {60}START OF ANTENNA/, 'a piece of an ANTEX file, without the header that says how it was calibrated'],
  [/^.*IONEX VERSION/, 'an IONEX ionosphere file'],
  [/^#[a-d][PV ]\d{4}/, 'an SP3 orbit file'],
  [/^%=(SNX|BIA|TRO)/, 'a SINEX file'],
  [/^\$\$/, 'a BLQ ocean loading file'],
  [/^\s*<(!doctype html|html|head|body)/i, 'a web page (HTML), as a failed download leaves'],
  [/^\s*<\?xml/, 'an XML document'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer to a file that was not downloaded'],
  [/^%PDF/, 'a PDF document'],
  [/^SQLite format 3/, 'an SQLite database'],
  [/^PK\p{Cc}{2}/u, 'a workbook or a zip archive'],
  [/^\p{Cc}‹\p{Cc}/u, 'packed with gzip'],
  [/^BZh\d1AY/, 'packed with bzip2, which must be unpacked first'],
  [/^(7z¼¯|ý7zXZ|Rar!)/, 'a 7z, xz or RAR archive, which must be unpacked first'],
  [/^(ÿØÿ|.PNG\s|GIF8[79]a)/, 'a picture'],
  [/^ÐÏ.à¡±/, 'an Office document'],
  [/^(SOURCETABLE 200|(STR|CAS|NET);)/, 'an NTRIP sourcetable'],
  [/^time_gps,/, 'a file of solutions'],
  [/^(?=.*x_m)(?=.*y_m).*z_m/, 'a stations file'],
];

const RTCM_PREAMBLE = 0xd3;
const LAST_EXPERIMENTAL_RTCM_TYPE = 100;

/** Whether a frame starts here and is followed by two more, or by the end of the bytes. Enough to name a file. */
function startsRun(head: Uint8Array, start: number, frameLength: (at: number) => number | undefined): boolean {
  let at = start;
  for (let frames = 0; frames < 3; frames++) {
    if (at >= head.length) return start === 0 || frames > 1;
    const length = frameLength(at);
    if (!length) return false;
    at += length;
  }
  return true;
}

function binaryKindOf(head: Uint8Array): string | undefined {
  const word = (at: number): number => head[at] | (head[at + 1] << 8);
  const rtcm = (at: number): number | undefined =>
    head[at] === RTCM_PREAMBLE && head[at + 1] < 4 ? (head[at + 1] << 8) + head[at + 2] + 6 : undefined;
  const ubx = (at: number): number | undefined => (word(at) === 0x62b5 ? word(at + 4) + 8 : undefined);
  const sbf = (at: number): number | undefined => (word(at) === 0x4024 ? word(at + 6) : undefined);
  for (let at = 0; at < head.length; at++) {
    if (startsRun(head, at, ubx)) return UBX_KIND;
    if (startsRun(head, at, sbf)) return SBF_KIND;
    if (!startsRun(head, at, rtcm)) continue;
    const type = (head[at + 3] << 4) | (head[at + 4] >> 4);
    return type <= LAST_EXPERIMENTAL_RTCM_TYPE ? CORRECTIONS_KIND : RTCM_KIND;
  }
  return new SpartnFramer().push(head).length > 0
    ? 'a stream of SPARTN corrections, which Trigpoint does not support'
    : undefined;
}

/** What unpacked bytes look like, to complete "the file is …". No reader is chosen by it. */
export function kindOf(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, KIND_HEAD_BYTES);
  const text = decodeText(head).replace(/^\s*[\r\n]/, '');
  if (head.length < KIND_HEAD_BYTES && text.trim() === '') return 'empty';
  return (
    TEXT_KINDS.find(([pattern]) => pattern.test(text))?.[1] ??
    binaryKindOf(head) ??
    (/^\$G[A-Z]{4},/m.test(text) ? NMEA_KIND : undefined)
  );
}

/** What a member of an archive may be good for. `unknown` may be a log or corrections; `other` is neither. */
export type Content = 'observations' | 'navigation' | 'log' | 'unknown' | 'other';

const CONTENTS: Readonly<Record<string, Content | undefined>> = {
  [OBSERVATIONS_KIND]: 'observations',
  [NAVIGATION_KIND]: 'navigation',
  [UBX_KIND]: 'log',
  [SBF_KIND]: 'log',
  [RTCM_KIND]: 'log',
  [CORRECTIONS_KIND]: 'unknown',
  // A log may begin with it.
  [NMEA_KIND]: 'unknown',
};

export function contentOf(head: Uint8Array): Content {
  const kind = kindOf(head);
  if (kind) return CONTENTS[kind] ?? 'other';
  return /[^\P{Cc}\s]./su.test(decodeText(head)) ? 'unknown' : 'other';
}

/** The refusal of a file that is not what was `expected`, such as "an ANTEX antenna file". */
export function wrongKind(sourceName: string, head: Uint8Array, expected: string): InputError {
  const kind = kindOf(head);
  if (kind === 'empty') return new InputError(`${sourceName} is empty.`);
  if (kind === undefined || kind === expected) return new InputError(`${sourceName} is not ${expected}.`);
  return new InputError(`${sourceName} is not ${expected}: it is ${kind}.`);
}
