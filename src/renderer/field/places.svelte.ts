import type { NamedPlace } from '../../app/field/job-places';
import type { MeasuredNews, PlacesBookmark } from '../../app/field/place-news';
import { api } from '../api';
import { app } from '../app.svelte';
import { latestOnly } from '../latest';

const PAGE = 1000;

/** The current job's points on its grid, for the plan and the point pickers. */
class Places {
  known = $state.raw<readonly NamedPlace[]>([]);
  /** Newest first. */
  measured = $state.raw<readonly NamedPlace[]>([]);
  /** How many measured points the job's grid does not reach. */
  beyondGrid = $state(0);
  loaded = $state(false);
  /** How many have come so far, while a job is first read. */
  arrived = $state(0);
  readonly all = $derived(this.known.concat(this.measured));
  /** Filled as the pages come, since a large job's index takes long to make at once. */
  private byId = $state.raw<ReadonlyMap<string, NamedPlace>>(new Map());
  private job?: string;
  private bookmark?: PlacesBookmark;

  get(id: string | undefined): NamedPlace | undefined {
    return id === undefined ? undefined : this.byId.get(id);
  }

  /** Reads only what has changed, where that is little. */
  refresh(): void {
    void app.task.run(async () => app.job && this.catchUp(app.job.name));
  }

  private readonly catchUp = latestOnly(async (job: string) => {
    if (job !== this.job) {
      [this.known, this.measured, this.byId, this.beyondGrid] = [[], [], new Map(), 0];
      [this.job, this.loaded, this.arrived] = [job, false, 0];
    }
    const { bookmark, news } = await api.placeNews({ job, since: this.loaded ? this.bookmark : undefined });
    // A point that has come back has a place in the order that only the back end knows.
    if (news?.changed.every(({ id }) => this.byId.has(id))) this.take(news);
    else await this.load(job);
    [this.bookmark, this.loaded] = [bookmark, true];
  });

  private take({ added, changed, goneIds, total }: MeasuredNews): void {
    if (added.length + changed.length + goneIds.length === 0) return;
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- it is replaced whole, and never changed after that
    const byId = new Map(this.byId);
    for (const place of [...added, ...changed]) byId.set(place.id, place);
    for (const id of goneIds) byId.delete(id);
    // One that was saved while the job was being read is here already.
    const fresh = added.filter(({ id }) => !this.byId.has(id));
    this.measured = fresh.concat(this.measured.map(({ id }) => byId.get(id)).filter((place) => place !== undefined));
    [this.byId, this.beyondGrid] = [byId, total - this.measured.length];
  }

  private async load(job: string): Promise<void> {
    const [known, measured]: NamedPlace[][] = [[], []];
    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- nothing reads it until it is whole
    const byId = new Map<string, NamedPlace>();
    const keep = (list: NamedPlace[], page: readonly NamedPlace[]): void => {
      list.push(...page);
      for (const place of page) byId.set(place.id, place);
      this.arrived = byId.size;
    };
    while (known.length % PAGE === 0) {
      const page = await api.listKnownPlaces({ job, afterId: known.at(-1)?.id, limit: PAGE });
      if (page.length === 0) break;
      keep(known, page);
    }
    let page = await api.listMeasuredPlaces({ job, limit: PAGE });
    const { total = 0 } = page;
    for (keep(measured, page.places); page.lastId; keep(measured, page.places)) {
      page = await api.listMeasuredPlaces({ job, beforeId: page.lastId, limit: PAGE });
    }
    [this.known, this.measured, this.byId, this.beyondGrid] = [known, measured, byId, total - measured.length];
  }
}

export const places = new Places();
