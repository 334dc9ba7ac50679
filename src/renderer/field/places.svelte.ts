import type { NamedPlace } from '../../app/field/job-places';
import { api } from '../api';
import { app } from '../app.svelte';

/** Small enough that positions keep coming while a large job loads. */
const PAGE = 500;

/** The current job's points on its grid, for the plan and the point pickers. */
class Places {
  known = $state.raw<readonly NamedPlace[]>([]);
  /** Newest first. */
  measured = $state.raw<readonly NamedPlace[]>([]);
  /** How many measured points the job's grid does not reach. */
  beyondGrid = $state(0);
  loaded = $state(false);
  readonly all = $derived([...this.known, ...this.measured]);
  private readonly byId = $derived(new Map(this.all.map((place) => [place.id, place])));
  private job?: string;
  private queue: Promise<void> = Promise.resolve();

  get(id: string | undefined): NamedPlace | undefined {
    return id === undefined ? undefined : this.byId.get(id);
  }

  reload(): void {
    this.inTurn(async (job) => {
      if (job !== this.job) [this.known, this.measured, this.loaded, this.job] = [[], [], false, job];
      this.known = await api.listKnownPlaces({ job });
      await this.loadMeasured(job);
      this.loaded = true;
    });
  }

  /** Takes in the point that has just been saved, without reading the others again where they cannot have changed. */
  takeNewest(): void {
    this.inTurn(async (job) => {
      const { total, places } = await api.listMeasuredPlaces({ job, offset: 0, limit: 1 });
      const onlyAdds =
        total === this.measured.length + this.beyondGrid + 1 && places[0] && places[0].kind !== 'reoccupation';
      if (onlyAdds) this.measured = [...places, ...this.measured];
      else await this.loadMeasured(job);
    });
  }

  private async loadMeasured(job: string): Promise<void> {
    const found: Record<string, NamedPlace> = {};
    let total = 1;
    for (let offset = 0; offset < total; offset += PAGE) {
      const page = await api.listMeasuredPlaces({ job, offset, limit: PAGE });
      total = page.total;
      // A point that is saved meanwhile shifts the pages, so that one comes twice.
      for (const place of page.places) found[place.id] = place;
    }
    this.measured = Object.values(found);
    this.beyondGrid = total - this.measured.length;
  }

  private inTurn(work: (job: string) => Promise<void>): void {
    this.queue = this.queue.then(() => app.task.run(async () => app.job && work(app.job.name)));
  }
}

export const places = new Places();
