const between = (type: number, first: number, last: number): boolean => type >= first && type <= last;

export const isMsmType = (type: number): boolean => between(type, 1071, 1137) && between(type % 10, 1, 7);
export const isLegacyType = (type: number): boolean => between(type, 1001, 1004) || between(type, 1009, 1012);

/** MSM1 to MSM3 leave out the whole milliseconds of their ranges, and the signal strength. */
export const isCompactMsmType = (type: number): boolean => isMsmType(type) && type % 10 < 4;

/** Whether it is one of the observation messages that are read. */
export const isObservationType = (type: number): boolean =>
  isLegacyType(type) || (isMsmType(type) && !isCompactMsmType(type));

/** The name of the state-space corrections that a message belongs to. */
export function ssrFormatOf(type: number): 'RTCM-SSR' | 'IGS-SSR' | undefined {
  if (type === 4076) return 'IGS-SSR';
  return between(type, 1057, 1068) || between(type, 1240, 1270) ? 'RTCM-SSR' : undefined;
}

/** For a sentence: "1005, 1019 and 1020". */
export const listOfTypes = (types: Iterable<number>): string =>
  new Intl.ListFormat('en-GB').format([...types].sort((a, b) => a - b).map(String));
