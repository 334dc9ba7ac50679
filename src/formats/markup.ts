const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const NOT_PLAIN = /[^\x20-\x7e]|[&<>"']/;

/** Text that is XML or HTML already. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Part = Markup | string | number | undefined | false | readonly Part[];

/** Line breaks and tabs become references, or an attribute would lose them. What XML cannot hold at all becomes U+FFFD. */
export const escaped = (text: string): string =>
  !NOT_PLAIN.test(text)
    ? text
    : text
        .replace(/[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, '\uFFFD')
        .replace(/[&<>"'\t\n\r]/g, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);

function textOf(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (typeof part === 'object') return part.map(textOf).join('');
  return part === undefined || part === false ? '' : escaped(String(part));
}

/** A template in which every value is escaped, unless it came from another such template. */
export function markup(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  let text = literals[0];
  for (let index = 0; index < parts.length; index++) text += textOf(parts[index]) + literals[index + 1];
  return new Markup(text);
}
