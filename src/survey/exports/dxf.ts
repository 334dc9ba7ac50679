import { Colors, Dxfier, DxfWriter, MTextAttachmentPoint, point3d } from '@tarikjabiri/dxf';
import type { LinearUnit } from '../coordinates/units';
import { descriptionOf, gridOf, lengthText, type Listing } from './listing';
import type { Passages } from './passage';

/** The values of $INSUNITS. */
const UNITS: Record<LinearUnit, number> = { m: 6, ft: 2, 'us-ft': 21 };
const TEXT_HEIGHT_M = 0.25;
const CROSS = 3;
const SECTIONS = { head: 0, entities: 1, tail: 2 };

const ENTITIES_START = '\n2\nENTITIES\n';
const PIECE = /(?:\\U\+\w{4}|\\.|.){1,35}/gu;
const LONGEST_VALUE = 250;

const unicodeEscape = (character: string): string =>
  `\\U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;

/**
 * For MTEXT, where backslashes, braces, carets and "%%" are commands. Other letters are escaped too, since readers
 * disagree on the encoding of a file.
 */
const mText = (text: string): string =>
  text
    .replace(/[\\{}]/g, '\\$&')
    .replace(/\r\n?|\n/g, '\\P')
    .replace(/\^|%(?=%)|[^\x20-\x7e\u{10000}-\u{10FFFF}]/gu, unicodeEscape);

/** A long text goes in pieces under code 3, before its end under code 1. The library writes it whole. */
function withLongTextsCut(drawing: string): string {
  return drawing.replace(/^(.*)\n(.*)\n/gm, (pair, code: string, value: string) => {
    if (code !== '1' || value.length <= LONGEST_VALUE) return pair;
    const pieces = value.match(PIECE) ?? [];
    return pieces.map((piece, index) => `${index < pieces.length - 1 ? 3 : 1}\n${piece}\n`).join('');
  });
}

/** Writes the entities that the drawing holds, and leaves it with none. */
function takeEntities(drawing: DxfWriter): string {
  const tags = new Dxfier();
  for (const entity of drawing.modelSpace.entities.splice(0)) entity.dxfy(tags);
  return withLongTextsCut(`${tags.stringify()}\n`);
}

/** AutoCAD 2007. X is the easting. Each kind of point has its layers, and marked points have their own. */
export function* dxf({ job, coordinates, entries }: Listing): Passages {
  const drawing = new DxfWriter();
  const textHeight = coordinates.inUnit(TEXT_HEIGHT_M);
  const title = mText(`${coordinates.description}: ${job}`).slice(0, LONGEST_VALUE);
  drawing.setVariable('$INSUNITS', { 70: UNITS[coordinates.settings.unit] });
  drawing.setVariable('$PROJECTNAME', { 1: title });
  drawing.setVariable('$PDMODE', { 70: CROSS });
  drawing.setVariable('$PDSIZE', { 40: textHeight });

  const layers = new Set<string>();
  const [least, most] = [point3d(Infinity, Infinity), point3d(-Infinity, -Infinity)];
  for (const entry of entries) {
    const { northing, easting } = gridOf(entry);
    const [x, y, z] = [easting, northing, entry.height ?? 0].map((value) => Number(lengthText(value)));
    const layer = (...ending: string[]): string => {
      const name = [
        entry.kind.toUpperCase(),
        ...entry.marks,
        ...(entry.height === undefined ? ['2D'] : []),
        ...ending,
      ].join('-');
      if (!layers.has(name)) drawing.addLayer(name, entry.marks.length > 0 ? Colors.Red : Colors.White);
      layers.add(name);
      return name;
    };
    const at = point3d(x, y, z);
    const label = (text: string, ending: string, attachmentPoint: MTextAttachmentPoint): void => {
      if (text) drawing.addMText(at, textHeight, mText(text), { layerName: layer(ending), attachmentPoint });
    };
    drawing.addPoint(x, y, z, { layerName: layer() });
    label(entry.name, 'NAME', MTextAttachmentPoint.BottomLeft);
    label(descriptionOf(entry), 'TEXT', MTextAttachmentPoint.TopLeft);
    yield [SECTIONS.entities, takeEntities(drawing)];
    [least.x, least.y, most.x, most.y] = [
      Math.min(least.x, x),
      Math.min(least.y, y),
      Math.max(most.x, x),
      Math.max(most.y, y),
    ];
  }

  // The library centres the view on the entities that it holds. Two corners stand in for them, and are cut out again.
  if (layers.size > 0) for (const { x, y } of [least, most]) drawing.addPoint(x, y, 0);
  const frame = `${drawing.stringify()}\n`;
  const start = frame.indexOf(ENTITIES_START) + ENTITIES_START.length;
  yield [SECTIONS.head, frame.slice(0, start)];
  yield [SECTIONS.tail, frame.slice(frame.indexOf('0\nENDSEC\n', start))];
}
