import { markup, type Markup } from '../../formats/markup';
import type { Passages } from './passage';

export type Content = string | number | Markup | undefined;
export type Column<Row> = readonly [title: string, cell: (row: Row) => Content, style?: 'number'];

/** A table of the report, in a section of its own. One that gets no row is left out. */
export class Table<Row> {
  rows = 0;

  constructor(
    private readonly section: number,
    private readonly title: string,
    private readonly columns: readonly Column<Row>[],
    private readonly note?: string,
  ) {}

  *add(...rows: Row[]): Passages {
    for (const row of rows) {
      if (this.rows++ === 0) yield [this.section, this.head().text];
      const cells = this.columns.map(([, cell, style]) => markup`<td class="${style}">${cell(row) ?? '–'}</td>`);
      yield [this.section, `\n<tr>${markup`${cells}`.text}</tr>`];
    }
  }

  *end(): Passages {
    if (this.rows > 0) yield [this.section, '\n</tbody></table>\n'];
  }

  private head(): Markup {
    const headings = this.columns.map(
      ([heading, , style]) => markup`<th class="${style}">${heading.replace('US ft', 'US\u00a0ft')}</th>`,
    );
    return markup`
<h2>${this.title}</h2>${this.note && markup`<p>${this.note}</p>`}
<table><thead><tr>${headings}</tr></thead>
<tbody>`;
  }
}
