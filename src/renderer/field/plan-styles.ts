import { Circle, Fill, RegularShape, Stroke, Style, Text } from 'ol/style';
import type { NamedPlace } from '../../app/field/job-places';
import { colour } from '../colour';
import { isUnfixed, markedName } from './place-words';

const LONGEST_LABEL = 24;

const fill = (name: string): Fill => new Fill({ color: colour(name) });
const stroke = (name: string, width: number, lineDash?: number[]): Stroke =>
  new Stroke({ color: colour(name), width, lineDash });

/** How the plan draws each thing, in the present theme. Kinds differ by shape as well as by colour. */
export class PlanStyles {
  readonly chosen = new Style({ image: new Circle({ radius: 15, stroke: stroke('accent', 3) }) });
  readonly line = new Style({ stroke: stroke('accent', 3) });
  readonly way = new Style({ stroke: stroke('text', 2, [7, 6]) });
  readonly tolerance = new Style({ stroke: stroke('good', 3) });
  private readonly label = { font: '600 15px system-ui, sans-serif', fill: fill('text'), stroke: stroke('panel', 4) };
  private readonly symbols;

  constructor() {
    // Labels give way to symbols, and symbols to nothing.
    const declutterMode = 'obstacle';
    const cross = { points: 4, radius: 8, radius2: 0, declutterMode } as const;
    this.symbols = {
      control: new RegularShape({ points: 3, radius: 10, fill: fill('series-2'), declutterMode }),
      design: new RegularShape({ ...cross, stroke: stroke('accent', 2.5) }),
      stake: new RegularShape({ points: 4, radius: 8, angle: Math.PI / 4, fill: fill('good'), declutterMode }),
      measured: new Circle({ radius: 5, fill: fill('text'), declutterMode }),
      unfixed: new Circle({ radius: 5, stroke: stroke('bad', 2.5), declutterMode }),
    };
  }

  place(place: NamedPlace): Style[] {
    const { kind, name } = place;
    const symbol = isUnfixed(place) ? 'unfixed' : kind === 'check' || kind === 'reoccupation' ? 'measured' : kind;
    const short = name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL)}…` : name;
    const text = markedName({ ...place, name: short.replace(/\s+/g, ' ') });
    return [
      new Style({ image: this.symbols[symbol] }),
      new Style({ text: new Text({ ...this.label, text, textAlign: 'left', offsetX: 16, offsetY: -8 }) }),
    ];
  }

  /** A position that is no longer current is dashed. */
  rover(tone: string, isPresent: boolean): Style[] {
    const ring = stroke(isPresent ? tone : 'quiet', 4, isPresent ? undefined : [3, 6]);
    return [
      new Style({ image: new Circle({ radius: 11, stroke: ring }) }),
      new Style({ image: new RegularShape({ points: 4, radius: 18, radius2: 0, stroke: stroke('text', 1.5) }) }),
    ];
  }
}
