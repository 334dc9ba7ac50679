import type { GnssMessage } from '../decoder';
import type { Line } from '../text/line';

export const NO_LINE_END = 'its last line has no end';

export type Emit = (message: GnssMessage) => void;

/** Reads the lines after a RINEX header. After a `LineFault` it is abandoned and offered lines until one starts a record. */
export interface RinexBody {
  /** What the user would call one record: "epoch". */
  readonly recordName: string;
  /** Whether some lines of a record have been read, but not all. */
  readonly inRecord: boolean;
  /** Whether header lines are due, as in an event record. */
  readonly inEvent?: boolean;
  /** It may advance the line through the rest of a record. */
  read(line: Line): void;
  /** What may be missing if the file was cut at the end of the line just read; undefined if that line is whole. */
  doubtAbout(line: Line): string | undefined;
  /** Drops the record in progress, because of this line. */
  abandon(line: Line): void;
  /** Gives what was held back. */
  flush?(): void;
  startsRecord(line: Line): boolean;
}
