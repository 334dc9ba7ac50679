/** Undoes one kind of packing. It throws a plain `Error`, whose message is a clause, on data that cannot be right. */
export interface Codec {
  /** The block is the codec's to keep. */
  push(block: Uint8Array): void;
  /** Whether the data were whole. */
  end(): boolean;
}

export type Sink = (bytes: Uint8Array) => void;
