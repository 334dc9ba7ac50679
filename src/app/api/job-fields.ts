// A job's settings as the API takes them.
import { z } from 'zod';
import { LINEAR_UNITS } from '../../survey/coordinates/units';
import { epochs, id, text } from './fields';

const TOLERANCE = 'A tolerance has to be from 1 millimetre to 10 metres.';
const EPOCH = 'The epoch has to be a year from 1980 to 2100, such as 2010.0.';

const toleranceM = z.number(TOLERANCE).min(0.001, TOLERANCE).max(10, TOLERANCE);
const gridFile = z.object({ name: text('The file name', 255), sha256: z.hash('sha256') });
const residualM = z.number().optional();

/** An EPSG code, a system's name, WKT or a PROJ string. */
export const systemText = text('The coordinate system', 20_000);

export const siteCalibration = z.object({
  originNorthingM: z.number(),
  originEastingM: z.number(),
  shiftNorthM: z.number(),
  shiftEastM: z.number(),
  rotationRad: z.number(),
  scale: z.number().positive(),
  shiftHeightM: z.number(),
  slopeNorth: z.number(),
  slopeEast: z.number(),
  pairs: z.array(
    z.object({
      controlId: id,
      pointId: id,
      name: z.string(),
      residualNorthM: residualM,
      residualEastM: residualM,
      residualHeightM: residualM,
    }),
  ),
});

/** What is left out stays as it is, and null removes a setting. */
export const settingsChanges = z
  .object({
    system: systemText.nullable(),
    unit: z.enum(LINEAR_UNITS),
    heights: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('ellipsoidal') }),
      z.object({ kind: z.literal('egm96') }),
      z.object({ kind: z.literal('geoid'), file: gridFile }),
    ]),
    frame: z.object({
      name: text('The frame', 100).min(1),
      epoch: z.number(EPOCH).min(1980, EPOCH).max(2100, EPOCH).optional(),
    }),
    shiftGrid: gridFile.nullable(),
    tolerances: z.object({
      horizontalM: toleranceM,
      verticalM: toleranceM,
      epochs,
      checkHorizontalM: toleranceM,
      checkVerticalM: toleranceM,
    }),
    calibration: siteCalibration.nullable(),
  })
  .partial();
export type SettingsChanges = z.infer<typeof settingsChanges>;
