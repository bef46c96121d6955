import type { Sampler } from '../texture/sampler.js';

/** A place in a loop keeps this many iterations apart. Later ones take the values of earlier ones. */
const OCCURRENCES = 64;

/**
 * Derivatives, as differences between the four pixels of a quad. A kernel runs for one pixel at a time, so it runs
 * several times over the quad: each pass notes the values whose derivatives are wanted, and uses those of the pass
 * before. When a pass notes nothing new, its results are those of four pixels in step.
 *
 * The pixels are numbered `2y + x`.
 */
export class Quad {
  /** While false, every derivative is 0 and nothing is noted. */
  isActive = false;
  private pixel = 0;
  private changed = false;
  private readonly visits: Uint8Array;
  /** By site, occurrence and pixel: the value, and the quad that it belongs to. */
  private readonly values: Float64Array;
  private readonly owners: Float64Array;
  private number = 0;
  private readonly scratch = new Float64Array(6);

  constructor(sites: number) {
    this.visits = new Uint8Array(sites);
    this.values = new Float64Array(4 * OCCURRENCES * sites);
    this.owners = new Float64Array(4 * OCCURRENCES * sites);
  }

  /** Shades a quad. `shade` runs the kernel on one of its pixels. */
  settle(shade: (pixel: number) => void): void {
    this.number++;
    this.changed = true;
    // Each further pass is for a derivative of something that depends on another.
    for (let pass = 0; this.changed && pass < 8; pass++) {
      this.changed = false;
      for (this.pixel = 0; this.pixel < 4; this.pixel++) {
        this.visits.fill(0);
        shade(this.pixel);
      }
    }
  }

  /** Sets `result[at]` and the next to a value's slopes in x and y. A neighbour that took another path gives 0. */
  slopes(site: number, value: number, result: Float64Array, at = 0): void {
    result[at] = result[at + 1] = 0;
    if (!this.isActive) return;
    const { values, owners, number, pixel } = this;
    const first = 4 * (site * OCCURRENCES + (this.visits[site]++ % OCCURRENCES));
    this.changed ||= owners[first + pixel] !== number || !Object.is(values[first + pixel], value);
    values[first + pixel] = value;
    owners[first + pixel] = number;
    if (owners[first + (pixel ^ 1)] === number)
      result[at] = Math.fround(values[first + (pixel | 1)] - values[first + (pixel & 2)]);
    if (owners[first + (pixel ^ 2)] === number)
      result[at + 1] = Math.fround(values[first + (pixel | 2)] - values[first + (pixel & 1)]);
  }

  /** The level of detail of a lookup. It takes three sites. */
  detail(site: number, sampler: Sampler, s: number, t: number, r: number): number {
    if (!sampler.needsDetail) return 0;
    const { scratch: d } = this;
    this.slopes(site, s, d, 0);
    this.slopes(site + 1, t, d, 2);
    this.slopes(site + 2, r, d, 4);
    return sampler.detail(s, t, r, d[0], d[2], d[4], d[1], d[3], d[5]);
  }
}
