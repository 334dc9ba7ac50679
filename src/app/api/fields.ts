// Arguments that several procedures take. A message that ends in a full stop is shown to the user as it is.
import { z } from 'zod';

const POLE_HEIGHT = 'The pole height has to be from 0 to 30 metres.';
const EPOCHS = 'The number of epochs has to be a whole number from 1 to 3600.';

/** Trimmed, and in one Unicode form so that names which look alike are alike. */
export const text = (what: string, longest: number): z.ZodString =>
  z.string().trim().normalize().max(longest, `${what} is longer than ${longest} characters.`);

export const id = z.uuid();
export const jobName = z.string().min(1).max(1000);
export const poleHeightM = z.number(POLE_HEIGHT).min(0, POLE_HEIGHT).max(30, POLE_HEIGHT);
export const epochs = z.int(EPOCHS).min(1, EPOCHS).max(3600, EPOCHS);

export const pointDetails = {
  name: text('The name', 100).min(1, 'Give the point a name.'),
  code: text('The code', 100),
  note: text('The note', 2000),
  poleHeightM,
};
