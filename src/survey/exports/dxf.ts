import { Colors, DxfWriter, MTextAttachmentPoint, point3d } from '@tarikjabiri/dxf';
import type { LinearUnit } from '../coordinates/units';
import { descriptionOf, gridOf, lengthText, type Listing } from './listing';

/** The values of $INSUNITS. */
const UNITS: Record<LinearUnit, number> = { m: 6, ft: 2, 'us-ft': 21 };
const TEXT_HEIGHT_M = 0.25;
const CROSS = 3;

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

/** AutoCAD 2007. X is the easting. Each kind of point has its layers, and marked points have their own. */
export function dxf({ job, coordinates, entries }: Listing): string {
  const drawing = new DxfWriter();
  const textHeight = coordinates.inUnit(TEXT_HEIGHT_M);
  const title = mText(`${coordinates.description}: ${job}`).slice(0, LONGEST_VALUE);
  drawing.setVariable('$INSUNITS', { 70: UNITS[coordinates.settings.unit] });
  drawing.setVariable('$PROJECTNAME', { 1: title });
  drawing.setVariable('$PDMODE', { 70: CROSS });
  drawing.setVariable('$PDSIZE', { 40: textHeight });

  const layers = new Set<string>();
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
  }
  return withLongTextsCut(`${drawing.stringify()}\n`);
}
