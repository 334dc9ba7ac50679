const GOLDEN_RATIO_STEP = 0x9e3779b9;

/** MurmurHash3's last step: each bit of the input turns about half of the output's. */
function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return (value ^ (value >>> 16)) >>> 0;
}

/** A repeatable stream of random numbers. Each part of the simulation names its own, so adding one changes no other. */
export class Random {
  readonly #key: number;
  #count = 0;

  constructor(seed: number, name: string) {
    this.#key = [...`${seed} ${name}`].reduce((key, letter) => scramble(key + letter.charCodeAt(0)), GOLDEN_RATIO_STEP);
  }

  between(least: number, most: number): number {
    const fraction = (scramble(scramble(++this.#count) ^ this.#key) + 0.5) / 2 ** 32;
    return least + (most - least) * fraction;
  }

  angleRad(): number {
    return this.between(-Math.PI, Math.PI);
  }

  /** By Box and Muller's method. */
  normal(sd: number): number {
    return sd * Math.sqrt(-2 * Math.log(this.between(0, 1))) * Math.cos(this.angleRad());
  }
}

/** First-order Gauss-Markov noise with a standard deviation of one. */
export class CorrelatedNoise {
  #value: number;

  constructor(
    private readonly random: Random,
    private readonly correlationTimeS: number,
  ) {
    this.#value = random.normal(1);
  }

  after(elapsedS: number): number {
    const kept = Math.exp(-elapsedS / this.correlationTimeS);
    return (this.#value = kept * this.#value + this.random.normal(Math.sqrt(1 - kept * kept)));
  }
}
