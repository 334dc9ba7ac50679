import { SvelteSet } from 'svelte/reactivity';
import type { PointChoice } from '../../app/api/point-table';
import type { TableQuery } from '../../app/point-table';

/** Which rows are ticked, over all pages: a few, or all but a few. */
export class Selection {
  private isAll = $state(false);
  /** The rows that differ from `isAll`. */
  private readonly others = new SvelteSet<string>();
  private anchorId?: string;

  has(id: string): boolean {
    return this.isAll !== this.others.has(id);
  }

  size(found: number): number {
    return this.isAll ? found - this.others.size : this.others.size;
  }

  setAll(isAll: boolean): void {
    this.isAll = isAll;
    this.others.clear();
  }

  /** Given the page's ids, it does the same to every row from the one that was ticked last. */
  toggle(id: string, pageIds?: readonly string[]): void {
    const ticked = !this.has(id);
    const ends = [this.anchorId, id].map((each) => pageIds?.findIndex((other) => other === each) ?? -1);
    const ids = pageIds && !ends.includes(-1) ? pageIds.slice(Math.min(...ends), Math.max(...ends) + 1) : [id];
    for (const each of ids) {
      if (ticked === this.isAll) this.others.delete(each);
      else this.others.add(each);
    }
    this.anchorId = id;
  }

  choice(query: TableQuery, found: number): PointChoice {
    const ids = [...this.others];
    return this.isAll ? { query, except: ids, count: this.size(found) } : { job: query.job, ids };
  }
}
