/** `KEYWORD[values, children]`, in either version of WKT. */
export interface WktNode {
  readonly keyword: string;
  /** Quoted texts, numbers and bare words, in their order. */
  readonly values: string[];
  readonly children: WktNode[];
}

/** Nothing if the brackets do not pair. */
export function parseWkt(text: string): WktNode | undefined {
  const open: WktNode[] = [{ keyword: '', values: [], children: [] }];
  for (const [token, quoted, keyword] of text.matchAll(/"((?:[^"]|"")*)"|(\w+)\s*[[(]|[\])]|[^\s,[\]()"]+/g)) {
    const parent = open.at(-1);
    if (!parent) return undefined;
    if (keyword) {
      const node = { keyword: keyword.toUpperCase(), values: [], children: [] };
      parent.children.push(node);
      open.push(node);
    } else if (token === ']' || token === ')') open.pop();
    else parent.values.push(quoted?.replaceAll('""', '"') ?? token);
  }
  return open.length === 1 ? open[0] : undefined;
}

export const childrenOf = (node: WktNode | undefined, ...keywords: string[]): WktNode[] =>
  node?.children.filter(({ keyword }) => keywords.includes(keyword)) ?? [];

/** The first at any depth, however deep that is. */
export function findNode(root: WktNode | undefined, ...keywords: string[]): WktNode | undefined {
  const waiting = root ? [root] : [];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (keywords.includes(node.keyword)) return node;
    waiting.push(...node.children.toReversed());
  }
  return undefined;
}
