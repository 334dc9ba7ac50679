import { markup, type Markup, type Part } from '../formats/markup';

export function table(headings: readonly string[], rows: readonly (readonly Part[])[]): Markup {
  const body = rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<table><tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr>${body}</table>`;
}

const STYLE = markup`
  body { font: 15px/1.45 system-ui, sans-serif; color: #1b2430; background: #fff; max-width: 1320px; margin: 24px auto;
    padding: 0 16px; overflow-wrap: anywhere }
  p { max-width: 56em } h2 { margin-top: 1.6em } h3 { font-size: 15px; margin: 14px 0 2px }
  table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: 12px 0 }
  th, td { padding: 3px 10px; border-bottom: 1px solid #d5dae1; text-align: right; overflow-wrap: break-word }
  :is(th, td):first-child { text-align: left; padding-left: 0 }
  .row { display: flex; flex-wrap: wrap; gap: 0 16px; align-items: flex-start } .column { width: 400px }
  td + td, .legend b { white-space: nowrap } td:first-child { min-width: 7em } .legend { max-width: none }
  section { break-inside: avoid } .warning { color: #b3261e }
  svg { max-width: 100%; height: auto } svg text { font-size: 11px; fill: #44505f } svg .name { fill: #1b2430; font-weight: 600 }
  path { fill: none; stroke: currentColor; stroke-linejoin: round; stroke-linecap: round }
  .grid { color: #e3e7ec } .frame { color: #8793a2 } .dots { stroke-width: 2.5 } .bold { stroke-width: 2.2 }
  .blue { color: #1f64b4 } .green { color: #2e7d4f } .amber { color: #c77700 } .red { color: #b3261e }
  .grey { color: #77828f } .dashed { stroke-dasharray: 4 3 } .station { fill: #f2c230; color: #1b2430 }
`;

/** A page that needs no other file and runs no script. */
export const page = (title: string, body: Part): string =>
  markup`<!doctype html>
    <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>${title}</title><style>${STYLE}</style></head>
    <body><h1>${title}</h1>${body}</body></html>
  `.text.replace(/\n\s*/g, '\n');
