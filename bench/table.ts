export type Row = Readonly<Record<string, string | number>>;

/** Prints rows that share their keys as a Markdown table. */
export function printTable(rows: readonly Row[]): void {
  const headings = Object.keys(rows[0]);
  const widths = headings.map((heading) => Math.max(heading.length, ...rows.map((row) => `${row[heading]}`.length)));
  const print = (cells: readonly (string | number)[]): void =>
    console.log(`| ${cells.map((cell, k) => `${cell}`.padEnd(widths[k])).join(' | ')} |`);
  print(headings);
  print(widths.map((width) => '-'.repeat(width)));
  for (const row of rows) print(headings.map((heading) => row[heading]));
}

/** A row of a table of figures. */
export const figure = (name: string, measured: string | number): Row => ({
  Figure: name,
  Measured: measured,
  Target: '',
  Met: '',
});

export const under = (name: string, measured: number, limit: number, digits = 1): Row => ({
  ...figure(name, measured.toFixed(digits)),
  Target: `under ${limit}`,
  Met: measured < limit ? 'yes' : 'NO',
});

export const atLeast = (name: string, measured: number, limit: number): Row => ({
  ...figure(name, measured),
  Target: `${limit} or more`,
  Met: measured >= limit ? 'yes' : 'NO',
});
