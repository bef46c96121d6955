/** Seeded random numbers: a Weyl sequence through MurmurHash3's finalizer. The same seed gives the same ones anywhere. */
export class Random {
  private state: number;

  constructor(seed: number) {
    // Mixed first, or seeds a step apart would give the same sequence, shifted.
    this.state = mix(seed);
  }

  /** Uniform in [low, high). */
  between(low: number, high: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return low + ((mix(this.state) >>> 0) / 2 ** 32) * (high - low);
  }

  /** Bell-shaped around 0, and never beyond ±1. */
  bell(): number {
    return (this.between(-1, 1) + this.between(-1, 1) + this.between(-1, 1)) / 3;
  }
}

function mix(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
