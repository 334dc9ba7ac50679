/** Nodes at equal steps of latitude and longitude, in rows from the south and each row from the west. */
export interface Lattice {
  readonly southDeg: number;
  readonly westDeg: number;
  readonly latitudeStepDeg: number;
  readonly longitudeStepDeg: number;
  readonly rows: number;
  readonly columns: number;
}

/** Whether it has a cell, and its numbers can be degrees. */
export function isOnEarth({ southDeg, westDeg, latitudeStepDeg, longitudeStepDeg, rows, columns }: Lattice): boolean {
  const spans = (count: number, stepDeg: number, mostDeg: number): boolean =>
    count >= 2 && stepDeg > 1e-7 && (count - 1) * stepDeg <= mostDeg;
  const beginsOnEarth = Math.abs(southDeg) <= 91 && Math.abs(westDeg) <= 361;
  return beginsOnEarth && spans(rows, latitudeStepDeg, 182) && spans(columns, longitudeStepDeg, 362);
}

/** A place this small a part of a cell beyond the edge is on the edge, but for rounding. */
const EDGE = 1e-9;

/**
 * Bilinear. Gives nothing outside the lattice, or next to a node whose value is NaN. A lattice that goes round the
 * Earth is joined at its seam.
 */
export function interpolate(
  lattice: Lattice,
  latitudeDeg: number,
  longitudeDeg: number,
  valueAt: (row: number, column: number) => number,
): number | undefined {
  const { southDeg, westDeg, latitudeStepDeg, longitudeStepDeg, rows, columns } = lattice;
  const y = (latitudeDeg - southDeg) / latitudeStepDeg;
  const x = (((((longitudeDeg - westDeg + EDGE) % 360) + 360) % 360) - EDGE) / longitudeStepDeg;
  const lastColumn = Math.abs(columns * longitudeStepDeg - 360) < 1e-6 ? columns : columns - 1;
  if (!(y >= -EDGE && y <= rows - 1 + EDGE && x <= lastColumn + EDGE)) return undefined;

  const row = Math.max(0, Math.min(Math.floor(y), rows - 2));
  const column = Math.max(0, Math.min(Math.floor(x), lastColumn - 1));
  const along = (at: number): number =>
    valueAt(at, column) * (1 - (x - column)) + valueAt(at, (column + 1) % columns) * (x - column);
  const value = along(row) * (1 - (y - row)) + along(row + 1) * (y - row);
  return Number.isFinite(value) ? value : undefined;
}
