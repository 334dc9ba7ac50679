/** A message ended before all that it states had been read. Decoders catch this and drop the message. */
export class EndOfBitsError extends Error {
  override readonly name = 'EndOfBitsError';
}

/** The most that a double holds exactly. */
const MAX_BITS = 53;
/** The most that fits, with the bits before it in its first byte, in JavaScript's 32-bit operators. */
const SHORT_BITS = 24;
const POWERS_OF_TWO = Float64Array.from({ length: MAX_BITS + 1 }, (_, power) => 2 ** power);

function checkWidth(bits: number): void {
  if (bits !== (bits | 0) || bits < 0 || bits > MAX_BITS) {
    throw new RangeError(`A field has 0 to ${MAX_BITS} bits, not ${bits}.`);
  }
}

/** Reads integers of up to 53 bits, most significant bit first. */
export class BitReader {
  #position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get remainingBits(): number {
    return this.bytes.length * 8 - this.#position;
  }

  unsigned(bits: number): number {
    checkWidth(bits);
    this.#require(bits);
    if (bits <= SHORT_BITS) return this.#short(bits);
    let value = 0;
    for (; bits > SHORT_BITS; bits -= SHORT_BITS) value = value * POWERS_OF_TWO[SHORT_BITS] + this.#short(SHORT_BITS);
    return value * POWERS_OF_TWO[bits] + this.#short(bits);
  }

  /** Two's complement. */
  signed(bits: number): number {
    const value = this.unsigned(bits);
    if (bits <= SHORT_BITS) return (value << (32 - bits)) >> (32 - bits);
    return value * 2 >= POWERS_OF_TWO[bits] ? value - POWERS_OF_TWO[bits] : value;
  }

  /** A sign bit and then a magnitude, as GLONASS has them. */
  signMagnitude(bits: number): number {
    const negative = this.flag();
    const magnitude = this.unsigned(bits - 1);
    return negative ? 0 - magnitude : magnitude;
  }

  flag(): boolean {
    return this.unsigned(1) === 1;
  }

  skip(bits: number): this {
    this.#require(bits);
    this.#position += bits;
    return this;
  }

  #require(bits: number): void {
    if (bits > this.remainingBits) {
      throw new EndOfBitsError(`A message of ${this.bytes.length} bytes has no ${bits} bits at bit ${this.#position}.`);
    }
  }

  #short(bits: number): number {
    const end = this.#position + bits;
    let window = 0;
    for (let byte = this.#position >> 3; byte * 8 < end; byte++) window = (window << 8) | this.bytes[byte];
    this.#position = end;
    return (window >>> (-end & 7)) & ((1 << bits) - 1);
  }
}

/** Writes what {@link BitReader} reads. A value that is not a whole number or does not fit is a `RangeError`. */
export class BitWriter {
  #bytes = new Uint8Array(64);
  #position = 0;

  unsigned(bits: number, value: number): this {
    checkFit(bits, value, 0, POWERS_OF_TWO[bits] - 1);
    if (this.#position + bits > this.#bytes.length * 8) {
      const grown = new Uint8Array(this.#bytes.length * 2);
      grown.set(this.#bytes);
      this.#bytes = grown;
    }
    for (; bits > SHORT_BITS; bits -= SHORT_BITS) {
      const high = Math.floor(value / POWERS_OF_TWO[bits - SHORT_BITS]);
      this.#short(SHORT_BITS, high);
      value -= high * POWERS_OF_TWO[bits - SHORT_BITS];
    }
    this.#short(bits, value);
    return this;
  }

  signed(bits: number, value: number): this {
    const half = POWERS_OF_TWO[bits] / 2;
    checkFit(bits, value, -half, half - 1);
    return this.unsigned(bits, value < 0 ? value + 2 * half : value);
  }

  signMagnitude(bits: number, value: number): this {
    const largest = POWERS_OF_TWO[bits] / 2 - 1;
    checkFit(bits, value, -largest, largest);
    return this.flag(value < 0).unsigned(bits - 1, Math.abs(value));
  }

  flag(value: boolean): this {
    return this.unsigned(1, value ? 1 : 0);
  }

  /** Writes zeros. */
  skip(bits: number): this {
    for (; bits > 0; bits -= MAX_BITS) this.unsigned(Math.min(bits, MAX_BITS), 0);
    return this;
  }

  /** Moves the reader's next bits here. */
  copy(reader: BitReader, bits: number): this {
    for (; bits > 0; bits -= SHORT_BITS) {
      const taken = Math.min(bits, SHORT_BITS);
      this.unsigned(taken, reader.unsigned(taken));
    }
    return this;
  }

  /** What has been written, with zeros to fill the last byte. */
  toBytes(): Uint8Array {
    return this.#bytes.slice(0, Math.ceil(this.#position / 8));
  }

  /** The same without a copy, and so only until the writer is cleared. */
  peek(): Uint8Array {
    return this.#bytes.subarray(0, Math.ceil(this.#position / 8));
  }

  clear(): this {
    this.#bytes.fill(0, 0, Math.ceil(this.#position / 8));
    this.#position = 0;
    return this;
  }

  #short(bits: number, value: number): void {
    const end = this.#position + bits;
    let window = value << (-end & 7);
    for (let byte = (end - 1) >> 3; window !== 0; byte--, window >>>= 8) this.#bytes[byte] |= window;
    this.#position = end;
  }
}

function checkFit(bits: number, value: number, least: number, most: number): void {
  checkWidth(bits);
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new RangeError(`${value} does not fit in ${bits} bits, which hold whole numbers from ${least} to ${most}.`);
  }
}

/** A number in a message: an integer times a scale. An `angle` is signed, spans a full turn, and wraps round. */
export interface Field {
  readonly coding: 'unsigned' | 'signed' | 'signMagnitude' | 'angle';
  readonly bits: number;
  readonly scale: number;
}

/** Bits that are passed over when read, and written as zeros. */
export interface Spare {
  readonly coding: 'spare';
  readonly bits: number;
}

/** A message's fields by name, in the order they are sent: `{ week: unsigned(10), clockS: signed(22, 2 ** -31) }`. */
export type FieldTable = Readonly<Record<string, Field | Spare>>;

export type FieldValues<Table> = { [Name in keyof Table as Table[Name] extends Spare ? never : Name]: number };

export const unsigned = (bits: number, scale = 1): Field => ({ coding: 'unsigned', bits, scale });
export const signed = (bits: number, scale = 1): Field => ({ coding: 'signed', bits, scale });
export const signMagnitude = (bits: number, scale = 1): Field => ({ coding: 'signMagnitude', bits, scale });
/** In radians, from −π up to π. */
export const angle = (bits: number): Field => ({ coding: 'angle', bits, scale: (2 * Math.PI) / 2 ** bits });
export const spare = (bits: number): Spare => ({ coding: 'spare', bits });

/** These fields of one table, in this order, to be spread into another. */
export function pick<Table extends FieldTable, Name extends keyof Table>(
  table: Table,
  ...names: Name[]
): Pick<Table, Name> {
  return Object.fromEntries(names.map((name) => [name, table[name]])) as Pick<Table, Name>;
}

export const lengthBitsOf = (table: FieldTable): number =>
  Object.values(table).reduce((sum, field) => sum + field.bits, 0);

export function readField(reader: BitReader, { coding, bits, scale }: Field): number {
  if (coding === 'unsigned') return reader.unsigned(bits) * scale;
  return (coding === 'signMagnitude' ? reader.signMagnitude(bits) : reader.signed(bits)) * scale;
}

/** Rounds to the field's nearest step. */
export function writeField(writer: BitWriter, { coding, bits, scale }: Field, value: number): void {
  const steps = Math.round(value / scale);
  if (coding === 'angle') writer.unsigned(bits, steps - Math.floor(steps / 2 ** bits) * 2 ** bits);
  else if (coding === 'unsigned') writer.unsigned(bits, steps);
  else if (coding === 'signed') writer.signed(bits, steps);
  else writer.signMagnitude(bits, steps);
}

export function readFields<Table extends FieldTable>(reader: BitReader, table: Table): FieldValues<Table> {
  const values: Record<string, number> = {};
  for (const name in table) {
    const field: Field | Spare = table[name];
    if (field.coding === 'spare') reader.skip(field.bits);
    else values[name] = readField(reader, field);
  }
  return values as FieldValues<Table>;
}

/** A value that does not fit is a `RangeError` that names its field. */
export function writeFields<Table extends FieldTable>(
  writer: BitWriter,
  table: Table,
  values: Readonly<FieldValues<Table>>,
): BitWriter {
  for (const name in table) {
    const field: Field | Spare = table[name];
    const value = (values as Readonly<Record<string, number>>)[name];
    try {
      if (field.coding === 'spare') writer.skip(field.bits);
      else writeField(writer, field, value);
    } catch (cause) {
      throw new RangeError(`${name} is ${value}, which does not fit its field of ${field.bits} bits.`, { cause });
    }
  }
  return writer;
}
