import { codeOf, isEsris, loadEntries, loadProjected, numberInCode, type EpsgEntry } from './epsg-entries';

export interface SystemMatch {
  /** Such as "EPSG:2154". `findSystem` takes it. */
  readonly code: string;
  readonly name: string;
  readonly area: string;
}

const wordsOf = (text: string): string[] =>
  text
    .normalize('NFD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .match(/\p{L}+|\d+/gu) ?? [];

/** Each word has to begin a word of the name or the area; a number has to be whole. Matches by name come first. */
export async function searchSystems(query: string): Promise<SystemMatch[]> {
  const code = numberInCode(query);
  const wanted = wordsOf(query);
  const missing = (text: string): number => {
    const words = wordsOf(text);
    return wanted.filter((part) => !words.some((word) => (/\d/.test(part) ? word === part : word.startsWith(part))))
      .length;
  };
  const rank = (entry: EpsgEntry): number =>
    1000 * missing(entry.name) +
    (isEsris(entry) ? 500 : 0) +
    (wordsOf(entry.name).at(-1) === wanted.at(-1) ? 0 : 100) +
    entry.name.length;
  const byCode = code ? (await loadEntries())[code] : undefined;
  const byName = (wanted.length === 0 ? [] : await loadProjected())
    .filter((entry) => entry !== byCode && missing(`${entry.name} ${entry.area}`) === 0)
    .map((entry) => ({ entry, rank: rank(entry) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ entry }) => entry);
  return [...(byCode ? [byCode] : []), ...byName].map((entry) => ({
    code: codeOf(entry),
    name: entry.name,
    area: entry.area ?? '',
  }));
}
