type NumberType = 'Uint8' | 'Int8' | 'Uint16' | 'Uint32' | 'Int32' | 'Float32' | 'Float64';
type Placement = readonly [byteOffset: number, type: NumberType];

const READERS: Record<NumberType, (view: DataView, at: number) => number> = {
  Uint8: (view, at) => view.getUint8(at),
  Int8: (view, at) => view.getInt8(at),
  Uint16: (view, at) => view.getUint16(at, true),
  Uint32: (view, at) => view.getUint32(at, true),
  Int32: (view, at) => view.getInt32(at, true),
  Float32: (view, at) => view.getFloat32(at, true),
  Float64: (view, at) => view.getFloat64(at, true),
};

/** A block of little-endian numbers at fixed places, for reading and writing alike. */
export class Layout<Name extends string> {
  readonly #fields: readonly { name: Name; offset: number; type: NumberType }[];

  constructor(
    readonly bytes: number,
    fields: Readonly<Record<Name, Placement>>,
  ) {
    this.#fields = (Object.keys(fields) as Name[]).map((name) => ({
      name,
      offset: fields[name][0],
      type: fields[name][1],
    }));
  }

  read(view: DataView, start: number): Record<Name, number> {
    const values = {} as Record<Name, number>;
    for (const { name, offset, type } of this.#fields) values[name] = READERS[type](view, start + offset);
    return values;
  }

  write(view: DataView, start: number, values: Readonly<Record<Name, number>>): void {
    for (const { name, offset, type } of this.#fields) view[`set${type}`](start + offset, values[name], true);
  }
}

/** A layout whose fields follow each other without gaps. */
export function packed<Name extends string>(types: Readonly<Record<Name, NumberType>>): Layout<Name> {
  let bytes = 0;
  const fields = {} as Record<Name, Placement>;
  for (const name of Object.keys(types) as Name[]) {
    fields[name] = [bytes, types[name]];
    bytes += Number(/\d+/.exec(types[name])?.[0]) / 8;
  }
  return new Layout(bytes, fields);
}
