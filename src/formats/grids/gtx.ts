// NOAA's GTX: four big-endian doubles and two integers, then a float for each node.
import { InputError } from '../input-error';
import { interpolate, type Lattice } from './lattice';

const HEADER_BYTES = 40;
const NO_DATA = Math.fround(-88.8888);
/** The geoid is nowhere this far from the ellipsoid, so a larger value is some program's mark for "no data". */
const LARGEST_M = 500;

/** A larger file would not fit in one value of the database. */
export const MAX_GRID_BYTES = 2 ** 29;
export const MAX_NODES = (MAX_GRID_BYTES - HEADER_BYTES) / 4;

/** Undefined where the header describes no grid on the Earth, which is all that tells GTX from other files. */
export function latticeOfGtx(bytes: Uint8Array): Lattice | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const [southDeg, westDeg, latitudeStepDeg, longitudeStepDeg] = [0, 8, 16, 24].map((at) => view.getFloat64(at));
  const [rows, columns] = [32, 36].map((at) => view.getInt32(at));
  const spans = (count: number, stepDeg: number, mostDeg: number): boolean =>
    count >= 2 && stepDeg > 1e-7 && (count - 1) * stepDeg <= mostDeg;
  const isOnEarth = Math.abs(southDeg) <= 91 && Math.abs(westDeg) <= 361;
  if (!isOnEarth || !spans(rows, latitudeStepDeg, 182) || !spans(columns, longitudeStepDeg, 362)) return undefined;
  return { southDeg, westDeg, latitudeStepDeg, longitudeStepDeg, rows, columns };
}

export class GeoidGrid {
  private readonly lattice: Lattice;
  private readonly view: DataView;

  constructor(bytes: Uint8Array, sourceName: string) {
    const lattice = latticeOfGtx(bytes);
    if (!lattice) throw new InputError(`${sourceName} is neither a GTX nor a GeoTIFF geoid.`);
    this.lattice = lattice;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const expected = HEADER_BYTES + 4 * lattice.rows * lattice.columns;
    if (bytes.length !== expected) {
      throw new InputError(
        `${sourceName} has ${bytes.length} bytes where its header promises ${expected}. Download it again.`,
      );
    }
  }

  /** The geoid's height above the ellipsoid, or nothing where the grid does not reach. */
  undulationM(latitudeDeg: number, longitudeDeg: number): number | undefined {
    return interpolate(this.lattice, latitudeDeg, longitudeDeg, (row, column) => {
      const valueM = this.view.getFloat32(HEADER_BYTES + 4 * (row * this.lattice.columns + column));
      return valueM === NO_DATA || Math.abs(valueM) > LARGEST_M ? NaN : valueM;
    });
  }
}

/** `valueM` gives NaN for a node that has no value. */
export function writeGtx(lattice: Lattice, valueM: (row: number, column: number) => number): Uint8Array {
  const { southDeg, westDeg, latitudeStepDeg, longitudeStepDeg, rows, columns } = lattice;
  const view = new DataView(new ArrayBuffer(HEADER_BYTES + 4 * rows * columns));
  [southDeg, westDeg, latitudeStepDeg, longitudeStepDeg].forEach((value, index) => view.setFloat64(8 * index, value));
  view.setInt32(32, rows);
  view.setInt32(36, columns);
  for (let node = 0; node < rows * columns; node++) {
    const value = valueM(Math.floor(node / columns), node % columns);
    view.setFloat32(HEADER_BYTES + 4 * node, Number.isNaN(value) ? NO_DATA : value);
  }
  return new Uint8Array(view.buffer);
}
