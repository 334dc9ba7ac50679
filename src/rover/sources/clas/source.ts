import type { CssrDecoder, CssrItem } from '../../../formats/cssr/decoder';
import { WHERE_TO_GET_THE_GRID } from '../../../formats/cssr/grid';
import { InputError } from '../../../formats/input-error';
import type { GpsTime } from '../../../gnss/time';
import type { CorrectionModel } from '../../corrections';
import type { CorrectionSource, Notice, SourceContext } from '../source';
import { ClasModel, type Shortfall } from './model';
import { ClasQueue } from './queue';

/** Both services may come from one receiver, so another is named only when CLAS has had its chance. */
const FRAMES_TO_NAME_A_SERVICE = 10;
/** CLAS sends an atmosphere among every five messages or so. */
const MESSAGES_TO_MISS_THE_ATMOSPHERE = 20;
/** A receiver that has just been switched on has every ephemeris within this time. */
const EPHEMERIS_PATIENCE_S = 60;

const FRAME_NOTICE: Notice = {
  level: 'info',
  frame: 'CLAS',
  text:
    "CLAS positions are in the service's frame (ITRF) at the current epoch, not in Japan's national datum. " +
    'The ground has moved by decimetres to metres since the epoch of that datum.',
};
const NO_LOADING_NOTICE: Notice = {
  level: 'info',
  text: 'CLAS expects ocean loading to be applied. Without its file (--blq clas_grid.blq), heights swing by up to 3 cm.',
};

/** QZSS CLAS, from any of its carriers. */
export class ClasSource implements CorrectionSource {
  private readonly model: ClasModel;
  private readonly queue: ClasQueue;
  private readonly seen = { messages: 0, atmosphere: false, alert: false, otherFrames: 0, services: new Set<string>() };
  private readonly said = new Set<string>();
  private lacking?: { readonly kind: Shortfall['kind']; readonly since: GpsTime; told: boolean };
  private time?: GpsTime;

  constructor(
    private readonly context: SourceContext,
    private readonly decoder: CssrDecoder,
  ) {
    this.model = new ClasModel(context.products.clasGrid ?? [], context.ephemerides);
    this.queue = new ClasQueue(this.model, context);
  }

  get span(): CorrectionSource['span'] {
    return this.queue.span;
  }

  push(bytes: Uint8Array): string[] {
    return this.read(this.decoder.push(bytes));
  }

  end(): string[] {
    const { sourceName } = this.context;
    const warnings = this.read(this.decoder.end());
    const unusable = this.whyUnusable(true);
    if (unusable && !this.said.has(unusable)) throw new InputError(unusable);
    const damaged = this.decoder.damagedFrames;
    if (damaged > 0) warnings.push(`${sourceName} has damaged frames, which were left out (${damaged} in all).`);
    return warnings;
  }

  modelAt(time: GpsTime): CorrectionModel {
    this.time = time;
    this.queue.release(time);
    return this.model;
  }

  takeNotices(): Notice[] {
    const { model, context, time } = this;
    const notices: Notice[] = [];
    if (model.time !== undefined && this.isNews(FRAME_NOTICE.text)) {
      notices.push(FRAME_NOTICE, ...(context.products.loading ? [] : [NO_LOADING_NOTICE]));
    }
    const shortfall: Shortfall | undefined = model.lacksEphemerides ? { kind: 'no-ephemerides' } : model.shortfall;
    if (!shortfall || time === undefined) {
      this.lacking = undefined;
      return notices;
    }
    if (this.lacking?.kind !== shortfall.kind) this.lacking = { kind: shortfall.kind, since: time, told: false };
    const due = shortfall.kind !== 'no-ephemerides' || time - this.lacking.since >= EPHEMERIS_PATIENCE_S;
    if (due && !this.lacking.told) notices.push({ level: 'warning', text: this.explain(shortfall) });
    this.lacking.told ||= due;
    return notices;
  }

  private read(items: readonly CssrItem[]): string[] {
    const { seen, context } = this;
    const warnings: string[] = [];
    for (const item of items) {
      if (item.kind === 'other-service') {
        seen.otherFrames++;
        seen.services.add(item.service);
        continue;
      }
      this.queue.add(item);
      if (item.kind === 'message') {
        seen.messages++;
        seen.atmosphere ||= item.message.stecResiduals !== undefined;
      } else {
        seen.alert = true;
        warnings.push(
          `CLAS says in ${context.sourceName} that it is not to be used. Its corrections are dropped while it does.`,
        );
      }
    }
    // A live link never ends, so it is not refused: the rover goes on uncorrected, and says why.
    const unusable = this.whyUnusable(false);
    if (unusable && context.pacing === 'recorded' && seen.atmosphere) throw new InputError(unusable);
    if (unusable && context.pacing === 'live') warnings.push(unusable);
    return warnings.filter((text) => this.isNews(text));
  }

  private whyUnusable(ended: boolean): string | undefined {
    const { sourceName, products } = this.context;
    const { messages, atmosphere, alert, otherFrames, services } = this.seen;
    if (atmosphere) {
      if (products.clasGrid) return undefined;
      const need =
        'which need the grid definition: give it with --clas-grid, or under “Files for CLAS” on the Connect screen';
      return `${sourceName} holds CLAS corrections, ${need}. ${WHERE_TO_GET_THE_GRID}`;
    }
    if (messages >= MESSAGES_TO_MISS_THE_ATMOSPHERE) {
      return `${sourceName} holds Compact SSR without an atmosphere, as MADOCA-PPP sends it. Trigpoint needs CLAS.`;
    }
    if (messages === 0 && !alert && otherFrames >= (ended ? 1 : FRAMES_TO_NAME_A_SERVICE)) {
      const [service] = [...services].sort();
      return `${sourceName} carries ${service} on L6, not CLAS. Set the receiver to track L6D, on which CLAS is sent.`;
    }
    return ended ? `${sourceName} ends before a whole set of CLAS corrections, which takes up to a minute.` : undefined;
  }

  private explain(shortfall: Shortfall): string {
    switch (shortfall.kind) {
      case 'outside':
        return `The rover is outside the CLAS grid: the nearest point is ${Math.round(shortfall.nearestM / 1000)} km away.`;
      case 'other-grid': {
        const { network, sent, defined } = shortfall;
        return `CLAS sends ${sent} points for network ${network}, but the grid definition has ${defined}. Get the present one. ${WHERE_TO_GET_THE_GRID}`;
      }
      case 'no-ephemerides':
        return 'The rover has none of the ephemerides that CLAS refers to. Have the receiver send its navigation messages, or give those of the same hours with --nav.';
    }
  }

  private isNews(text: string): boolean {
    return !this.said.has(text) && !!this.said.add(text);
  }
}
