import type { Place } from '../../survey/plane';

/** This many are quick to draw, so none is left out. */
const FEW = 500;

/**
 * The first place in each square of a grid over the extent (west, south, east, north), so that what is drawn is
 * bounded by the size of the screen and not of the job. `hidden` counts the others in the extent.
 */
export function thinned<P extends Place>(
  places: readonly P[],
  [westM, southM, eastM, northM]: readonly number[],
  squareM: number,
): { shown: P[]; hidden: number } {
  // The squares are fixed to the ground, so that the same places stay in view while the plan is moved.
  const [firstColumn, firstRow] = [Math.floor(westM / squareM), Math.floor(southM / squareM)];
  const columns = Math.floor(eastM / squareM) - firstColumn + 1;
  const squares = new Map<number, P>();
  const inView: P[] = [];
  for (const place of places) {
    const { eastingM, northingM } = place;
    if (eastingM < westM || eastingM > eastM || northingM < southM || northingM > northM) continue;
    inView.push(place);
    const square =
      (Math.floor(northingM / squareM) - firstRow) * columns + Math.floor(eastingM / squareM) - firstColumn;
    if (!squares.has(square)) squares.set(square, place);
  }
  const shown = inView.length <= FEW ? inView : [...squares.values()];
  return { shown, hidden: inView.length - shown.length };
}
