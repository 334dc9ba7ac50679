// NTv2: records of 16 bytes, each a name and a value. Longitudes count westwards, and rows run from the east.
import { viewOf } from '../bytes';
import { InputError } from '../input-error';
import { interpolate, type Lattice } from './lattice';

const RECORD_BYTES = 16;
const HEADER_RECORDS = 11;
const MAX_SUBGRIDS = 65_536;
const PER_DEGREE: Record<string, number | undefined> = { SECONDS: 3600, MINUTES: 60, DEGREES: 1 };

export interface GridSide {
  readonly name: string;
  readonly semiMajorAxisM: number;
  readonly semiMinorAxisM: number;
}

export interface GridShift {
  readonly northDeg: number;
  readonly eastDeg: number;
}

interface Subgrid extends Lattice {
  readonly firstRecord: number;
}

export const isNtv2 = (bytes: Uint8Array): boolean =>
  bytes.length >= HEADER_RECORDS * RECORD_BYTES && /^NUM_OREC[\0\v]/.test(String.fromCharCode(...bytes.subarray(0, 9)));

export class ShiftGrid {
  readonly from: GridSide;
  readonly to: GridSide;
  /** The finest first, since it outranks its parents. */
  private readonly subgrids: Subgrid[] = [];
  private readonly view: DataView;
  private readonly littleEndian: boolean;
  private readonly perDegree: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly sourceName: string,
  ) {
    this.view = viewOf(bytes);
    if (!isNtv2(bytes)) throw this.notNtv2();
    this.littleEndian = this.view.getInt32(8, true) === HEADER_RECORDS;
    const perDegree = PER_DEGREE[this.text(3).toUpperCase()];
    if (this.integer(0) !== HEADER_RECORDS || this.integer(1) !== HEADER_RECORDS || !perDegree) throw this.notNtv2();
    this.perDegree = perDegree;
    this.from = { name: this.text(5), semiMajorAxisM: this.double(7), semiMinorAxisM: this.double(8) };
    this.to = { name: this.text(6), semiMajorAxisM: this.double(9), semiMinorAxisM: this.double(10) };
    if (this.integer(2) > MAX_SUBGRIDS) {
      throw new InputError(`${sourceName} states more than ${MAX_SUBGRIDS} subgrids, which no real grid has.`);
    }

    for (let record = HEADER_RECORDS; this.subgrids.length < Math.max(1, this.integer(2));) {
      const subgrid = this.subgridAt(record);
      this.subgrids.push(subgrid);
      record = subgrid.firstRecord + subgrid.rows * subgrid.columns;
    }
    this.subgrids.sort((a, b) => a.latitudeStepDeg - b.latitudeStepDeg);
  }

  /** What to add to a place in the `from` datum, or nothing outside the grid. */
  shiftAt(latitudeDeg: number, longitudeDeg: number): GridShift | undefined {
    for (const subgrid of this.subgrids) {
      const [north, west] = [0, 4].map((field) =>
        interpolate(subgrid, latitudeDeg, longitudeDeg, (row, column) => {
          const record = subgrid.firstRecord + (row + 1) * subgrid.columns - 1 - column;
          return this.view.getFloat32(record * RECORD_BYTES + field, this.littleEndian);
        }),
      );
      if (north !== undefined && west !== undefined) {
        return { northDeg: north / this.perDegree, eastDeg: -west / this.perDegree };
      }
    }
    return undefined;
  }

  private subgridAt(record: number): Subgrid {
    const firstRecord = record + HEADER_RECORDS;
    if (firstRecord * RECORD_BYTES > this.bytes.length) throw this.damaged();
    const [southDeg, northDeg, eastLimit, westLimit, latitudeStepDeg, longitudeStepDeg] = [4, 5, 6, 7, 8, 9].map(
      (field) => this.double(record + field) / this.perDegree,
    );
    const rows = Math.round((northDeg - southDeg) / latitudeStepDeg) + 1;
    const columns = Math.round((westLimit - eastLimit) / longitudeStepDeg) + 1;
    const nodes = this.integer(record + 10);
    const fits = (firstRecord + nodes) * RECORD_BYTES <= this.bytes.length;
    if (!(rows >= 2 && columns >= 2 && rows * columns === nodes && fits)) throw this.damaged();
    return { southDeg, westDeg: -westLimit, latitudeStepDeg, longitudeStepDeg, rows, columns, firstRecord };
  }

  private damaged(): InputError {
    return new InputError(`${this.sourceName} is cut short or damaged. Download it again.`);
  }

  private notNtv2(): InputError {
    return new InputError(`${this.sourceName} is not a binary NTv2 grid. Such files usually end in .gsb.`);
  }

  private text(record: number): string {
    const start = record * RECORD_BYTES + 8;
    return String.fromCharCode(...this.bytes.subarray(start, start + 8).filter((byte) => byte >= 0x20)).trim();
  }

  private integer(record: number): number {
    return this.view.getInt32(record * RECORD_BYTES + 8, this.littleEndian);
  }

  private double(record: number): number {
    return this.view.getFloat64(record * RECORD_BYTES + 8, this.littleEndian);
  }
}
