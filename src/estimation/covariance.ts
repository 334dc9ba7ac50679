import { indexOf, kernels, workspace, type Address } from './workspace';

/** The kernels read rows eight columns at a time. */
const STRIDE_STEP = 8;

/**
 * A filter's covariance matrix. It stays in the kernels' memory until another filter needs the place, and the time
 * updates of single states are gathered so that one pass over it applies them all.
 */
export class Covariance {
  private static resident?: Covariance;
  private static address: Address = 0;
  size = 0;
  stride = 0;
  /** The matrix while it is not resident. */
  private stored = new Float64Array(0);
  private readonly factors: number[] = [];
  private readonly noises: number[] = [];
  private pending = false;

  /** Adds a state that is independent of the others. */
  add(variance: number): void {
    this.factors[this.size] = 0;
    this.noises[this.size++] = variance;
    this.pending = true;
  }

  /** One state is multiplied by `factor`, and noise is added. */
  propagate(slot: number, factor: number, noiseVariance: number): void {
    this.factors[slot] *= factor;
    this.noises[slot] = factor * factor * this.noises[slot] + noiseVariance;
    this.pending = true;
  }

  /** The last state takes the place of this one. */
  remove(slot: number): void {
    const start = indexOf(this.bringIn());
    const { stride, size, factors, noises } = this;
    const { doubles } = workspace;
    const last = --this.size;
    doubles.copyWithin(start + slot * stride, start + last * stride, start + last * stride + size);
    doubles.fill(0, start + last * stride, start + last * stride + size);
    for (let row = start; row < start + last * stride; row += stride) {
      doubles[row + slot] = doubles[row + last];
      doubles[row + last] = 0;
    }
    factors[slot] = factors[last];
    noises[slot] = noises[last];
  }

  /** Its address, resident and up to date. Call it before beginning a piece of work. */
  load(): Address {
    const address = this.bringIn();
    if (!this.pending) return address;
    const { size, stride, factors, noises } = this;
    // The kernel reads factors in pairs.
    factors[size] = 0;
    workspace.begin();
    kernels.propagate(address, stride, size, workspace.put(factors), workspace.put(noises));
    for (let slot = 0; slot < size; slot++) {
      factors[slot] = 1;
      noises[slot] = 0;
    }
    this.pending = false;
    return address;
  }

  private bringIn(): Address {
    if (Covariance.resident === this && this.size <= this.stride) return Covariance.address;
    Covariance.resident?.evict();
    if (this.size > this.stride) this.grow();
    Covariance.address = workspace.reserve(this.stored.length);
    Covariance.resident = this;
    workspace.doubles.set(this.stored, indexOf(Covariance.address));
    return Covariance.address;
  }

  private evict(): void {
    this.stored.set(workspace.view(Covariance.address, this.stored.length));
  }

  private grow(): void {
    const { stride, stored } = this;
    this.stride = STRIDE_STEP * Math.ceil(this.size / STRIDE_STEP);
    this.stored = new Float64Array(this.stride ** 2);
    for (let row = 0; row < stride; row++) {
      this.stored.set(stored.subarray(row * stride, (row + 1) * stride), row * this.stride);
    }
  }
}
