import { KERNEL_BINARY } from './kernel-binary';

/** A place in the kernels' memory, in bytes. */
export type Address = number;

/** What `kernels/` exports, where each is described. WebAssembly gives truth as 1 or 0. */
interface Kernels {
  readonly memory: { readonly buffer: ArrayBuffer };
  releaseAll(): void;
  take(doubles: number): Address;
  propagate(covariance: Address, stride: number, size: number, factors: Address, noises: Address): void;
  innovate(p: Address, stride: number, size: number, rows: Address, count: number, w: Address, wv: Address): 0 | 1;
  update(covariance: Address, stride: number, size: number, change: Address): number;
  estimate(p: Address, stride: number, rows: Address, wanted: number, given: number, q: Address, dx: Address): number;
  factoriseAmbiguities(count: number, fractions: Address, covariance: Address, variances: Address): 0 | 1;
  decorrelate(): void;
  searchAmbiguities(wanted: number, scale: number, offset: number, steps: number, best: Address, to: Address): number;
}

// TypeScript declares this global only together with the browser's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: Kernels };
};

function instantiate(): Kernels {
  const text = atob(KERNEL_BINARY);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
}

export const kernels = instantiate();

/** The kernels work on tiles of 4 × 4, so their matrices have this stride. */
export const inWholeTiles = (count: number): number => (count + 3) & ~3;

/** The index in `workspace.doubles` of an address. */
export const indexOf = (address: Address): number => address >> 3;

/**
 * The kernels' memory, which all filters of a thread share. It holds one piece of work at a time, so nothing is
 * allocated from epoch to epoch, and a filter that is dropped has nothing to give back.
 */
class Workspace {
  private work = 0;
  private reservedDoubles = 0;
  private doubleView = new Float64Array(0);
  private integerView = new Int32Array(0);

  /** Ask again after each kernel and each `take`, since growing the memory empties its views. */
  get doubles(): Float64Array {
    if (this.doubleView.length === 0) this.doubleView = new Float64Array(kernels.memory.buffer);
    return this.doubleView;
  }

  get integers(): Int32Array {
    if (this.integerView.length === 0) this.integerView = new Int32Array(kernels.memory.buffer);
    return this.integerView;
  }

  /** Keeps the start of the memory from one piece of work to the next. Its address is always the same. */
  reserve(doubles: number): Address {
    this.work++;
    this.reservedDoubles = doubles;
    kernels.releaseAll();
    return kernels.take(doubles);
  }

  /** Begins a piece of work over the last one, and returns its number. */
  begin(): number {
    this.reserve(this.reservedDoubles);
    return this.work;
  }

  /** Refuses results that other work has since written over. */
  expect(work: number): void {
    if (work !== this.work) throw new Error("A kernel's result was used after the next had begun.");
  }

  put(values: readonly number[]): Address {
    const address = kernels.take(values.length);
    const { doubles } = this;
    for (let k = 0, at = indexOf(address); k < values.length; k++) doubles[at + k] = values[k];
    return address;
  }

  /** Valid until the next piece of work. */
  view(address: Address, length: number): Float64Array {
    return this.doubles.subarray(indexOf(address), indexOf(address) + length);
  }
}

export const workspace = new Workspace();
