// NOAA's GTX: four big-endian doubles and two integers, then a float for each node.
import { viewOf } from '../bytes';
import { InputError } from '../input-error';
import { interpolate, isOnEarth, type Lattice } from './lattice';

const HEADER_BYTES = 40;
const NO_DATA = Math.fround(-88.8888);
/** The geoid is nowhere this far from the ellipsoid, so a larger value is some program's mark for "no data". */
const LARGEST_M = 500;

/** A larger file would not fit in one value of the database. */
export const MAX_GRID_BYTES = 2 ** 29;
export const MAX_NODES = (MAX_GRID_BYTES - HEADER_BYTES) / 4;

/** Undefined where the header describes no grid on the Earth, which is all that tells GTX from other files. */
function latticeOfGtx(bytes: Uint8Array, littleEndian = false): Lattice | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const view = viewOf(bytes);
  const [southDeg, westDeg, latitudeStepDeg, longitudeStepDeg] = [0, 8, 16, 24].map((at) =>
    view.getFloat64(at, littleEndian),
  );
  const [rows, columns] = [32, 36].map((at) => view.getInt32(at, littleEndian));
  const lattice = { southDeg, westDeg, latitudeStepDeg, longitudeStepDeg, rows, columns };
  return isOnEarth(lattice) ? lattice : undefined;
}

export const isGtx = (head: Uint8Array): boolean => (latticeOfGtx(head) ?? latticeOfGtx(head, true)) !== undefined;

/** Rewrites a file that is little-endian, or that has doubles as GDAL once wrote them. Any other is given back. */
export function usualGtx(bytes: Uint8Array, sourceName: string): Uint8Array {
  const littleEndian = !latticeOfGtx(bytes);
  const lattice = latticeOfGtx(bytes, littleEndian);
  if (!lattice) return bytes;
  const nodes = lattice.rows * lattice.columns;
  const hasDoubles = bytes.length === HEADER_BYTES + 8 * nodes;
  if (!hasDoubles) checkLength(bytes, lattice, sourceName);
  if (!hasDoubles && !littleEndian) return bytes;
  const view = viewOf(bytes);
  return writeGtx(lattice, (row, column) => {
    const node = row * lattice.columns + column;
    return hasDoubles
      ? view.getFloat64(HEADER_BYTES + 8 * node, littleEndian)
      : view.getFloat32(HEADER_BYTES + 4 * node, littleEndian);
  });
}

function checkLength({ length }: Uint8Array, { rows, columns }: Lattice, sourceName: string): void {
  const expected = HEADER_BYTES + 4 * rows * columns;
  if (length === expected) return;
  throw new InputError(`${sourceName} has ${length} bytes where its header promises ${expected}. Download it again.`);
}

export class GeoidGrid {
  private readonly lattice: Lattice;
  private readonly view: DataView;

  constructor(bytes: Uint8Array, sourceName: string) {
    const lattice = latticeOfGtx(bytes);
    if (!lattice) throw new InputError(`${sourceName} is neither a GTX nor a GeoTIFF geoid.`);
    this.lattice = lattice;
    this.view = viewOf(bytes);
    checkLength(bytes, lattice, sourceName);
  }

  /** Whether any node has a value. */
  get hasValues(): boolean {
    const { rows, columns } = this.lattice;
    for (let node = 0; node < rows * columns; node++) if (!Number.isNaN(this.valueM(node))) return true;
    return false;
  }

  /** The geoid's height above the ellipsoid, or nothing where the grid does not reach. */
  undulationM(latitudeDeg: number, longitudeDeg: number): number | undefined {
    const { lattice } = this;
    return interpolate(lattice, latitudeDeg, longitudeDeg, (row, column) =>
      this.valueM(row * lattice.columns + column),
    );
  }

  private valueM(node: number): number {
    const valueM = this.view.getFloat32(HEADER_BYTES + 4 * node);
    return valueM === NO_DATA || Math.abs(valueM) > LARGEST_M ? NaN : valueM;
  }
}

/** Fills a new GTX file in any order. */
export class GtxWriter {
  readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly columns: number;

  constructor({ southDeg, westDeg, latitudeStepDeg, longitudeStepDeg, rows, columns }: Lattice) {
    this.bytes = new Uint8Array(HEADER_BYTES + 4 * rows * columns);
    this.view = viewOf(this.bytes);
    this.columns = columns;
    [southDeg, westDeg, latitudeStepDeg, longitudeStepDeg].forEach((value, index) =>
      this.view.setFloat64(8 * index, value),
    );
    this.view.setInt32(32, rows);
    this.view.setInt32(36, columns);
  }

  /** NaN is for a node that has no value. */
  set(row: number, column: number, valueM: number): void {
    this.view.setFloat32(HEADER_BYTES + 4 * (row * this.columns + column), Number.isNaN(valueM) ? NO_DATA : valueM);
  }
}

/** `valueM` gives NaN for a node that has no value. */
export function writeGtx(lattice: Lattice, valueM: (row: number, column: number) => number): Uint8Array {
  const gtx = new GtxWriter(lattice);
  for (let row = 0; row < lattice.rows; row++) {
    for (let column = 0; column < lattice.columns; column++) gtx.set(row, column, valueM(row, column));
  }
  return gtx.bytes;
}
