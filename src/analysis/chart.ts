import { markup, type Markup } from '../formats/markup';
import type { Axis } from './axes';
import { mapped } from './series';

export type Point = readonly [x: number, y: number];

export interface Trace {
  readonly points: Iterable<Point>;
  /** Classes of the page's style sheet. With `dots` among them, the points are not joined. */
  readonly style: string;
  readonly onRightAxis?: boolean;
}

export interface Chart {
  readonly title: string;
  /** Of the area inside the axes, in pixels. */
  readonly size: Point;
  readonly x: Axis;
  readonly y: Axis;
  readonly right?: Axis;
  readonly traces: readonly Trace[];
  readonly stations?: readonly { readonly at: Point; readonly name: string }[];
}

const MARGIN = { left: 46, right: 28, top: 20, bottom: 20 };
/** Dots closer than this are drawn as one, which bounds a page's size however long the series. */
const DOT_GRID_PX = 2;

/** What is beyond an axis is drawn at its end. */
const share = ({ range: [least, most] }: Axis, value: number): number =>
  Math.max(0, Math.min(1, (value - least) / (most - least)));

/** Keeps the first, the extremes and the last of each column of pixels, which look the same as all the points. */
function lineThrough(pixels: Iterable<Point>): string {
  const columns = [...Map.groupBy(pixels, ([x]) => x)].flatMap(([x, column]) => {
    const heights = column.map(([, y]) => y);
    const kept = [heights[0], Math.min(...heights), Math.max(...heights), heights[heights.length - 1]];
    return kept.filter((y, k) => y !== kept[k - 1]).map((y) => `${x} ${y}`);
  });
  return columns.length > 0 ? `M${columns.join(' ')}h0` : '';
}

function dotsAt(pixels: Iterable<Point>): string {
  const cells = new Map<string, string>();
  for (const [x, y] of pixels)
    cells.set(`${Math.round(x / DOT_GRID_PX)} ${Math.round(y / DOT_GRID_PX)}`, `M${x} ${y}h0`);
  return [...cells.values()].join('');
}

/** One panel as inline SVG. */
export function chart({ title, size: [width, height], x, y, right, traces, stations = [] }: Chart): Markup {
  const across = (value: number): number => Math.round(share(x, value) * width);
  const down = (value: number, axis = y): number => Math.round((1 - share(axis, value)) * height);
  const label = (left: number, top: number, anchor: string, text: string): Markup =>
    markup`<text x="${left}" y="${top}" text-anchor="${anchor}">${text}</text>`;
  const grid = [
    x.ticks.map(({ value }) => `M${across(value)} 0v${height}`),
    y.ticks.map(({ value }) => `M0 ${down(value)}h${width}`),
  ];
  const labels = [
    x.ticks.map((tick) => label(across(tick.value), height + 14, 'middle', tick.label)),
    y.ticks.map((tick) => label(-4, down(tick.value) + 4, 'end', tick.label)),
    right?.ticks.map((tick) => label(width + 4, down(tick.value, right) + 4, 'start', tick.label)),
  ];
  const paths = traces.map(({ points, style, onRightAxis }) => {
    const pixels = mapped(points, ([a, b]): Point => [across(a), down(b, onRightAxis ? right : y)]);
    return markup`<path class="${style}" d="${style.includes('dots') ? dotsAt(pixels) : lineThrough(pixels)}"/>`;
  });
  const marks = stations.map(({ at, name }) => {
    const [left, top] = [across(at[0]), down(at[1])];
    return [markup`<path class="station" d="M${left} ${top - 8}l7 12h-14z"/>`, label(left, top + 17, 'middle', name)];
  });
  const [outerWidth, outerHeight] = [width + MARGIN.left + MARGIN.right, height + MARGIN.top + MARGIN.bottom];
  return markup`<svg role="img" aria-label="${title}" width="${outerWidth}" height="${outerHeight}"
    viewBox="${-MARGIN.left} ${-MARGIN.top} ${outerWidth} ${outerHeight}"><text class="name" y="-7">${title}</text>
    <path class="grid" d="${grid}"/><path class="frame" d="M0 0h${width}v${height}H0z"/>${labels}${paths}${marks}</svg>`;
}
