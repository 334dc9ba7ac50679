import { AntexDecoder } from '../formats/antex';
import { InputError } from '../formats/input-error';
import type { AntennaCalibration } from '../gnss/antenna';

/** The receiver antennas of the ANTEX file that the user opened last, which arrives in pieces. */
export class AntennaCatalogue {
  private calibrations: readonly AntennaCalibration[] = [];
  private reading?: { name: string; decoder: AntexDecoder; found: AntennaCalibration[] };

  begin(name: string): void {
    this.calibrations = [];
    const decoder = new AntexDecoder(name, { wanted: (_, satellite) => satellite === undefined });
    this.reading = { name, decoder, found: [] };
  }

  push(bytes: Uint8Array, isLast: boolean): void {
    if (!this.reading) throw new InputError('The ANTEX file was not sent from its beginning. Open it again.');
    const { name, decoder, found } = this.reading;
    const keep = (entries: readonly AntennaCalibration[]): number =>
      found.push(...entries.filter(({ bands }) => bands.length > 0));
    keep(decoder.push(bytes));
    if (!isLast) return;
    this.reading = undefined;
    if (keep(decoder.end()) === 0) throw new InputError(`${name} holds no receiver antennas.`);
    this.calibrations = found;
  }

  get all(): readonly AntennaCalibration[] {
    return this.calibrations;
  }
}
