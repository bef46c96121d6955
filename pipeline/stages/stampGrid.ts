import type { Architecture } from '../../model/arch/architecture.js';
import { rasterUnitAt } from '../../model/arch/interleave.js';
import type { Spans } from '../../model/raster/spans.js';
import type { Surface } from '../../model/surface.js';

/** For each pixel coordinate up to `side`, the number of the block of `size` pixels that it is in. */
export function blockNumbers(side: number, size: number): Uint16Array {
  const numbers = new Uint16Array(side + 1);
  for (let pixel = 0; pixel <= side; pixel++) numbers[pixel] = pixel / size;
  return numbers;
}

/**
 * The stamps that the architecture's traversal visits for one primitive. It is `Spans` counted in stamps: each *step*
 * along the major axis, `from` up to `to`, has the stamps `low[step]` up to `high[step]` across.
 */
export class StampGrid {
  from = 0;
  to = 0;
  readonly low: Int32Array;
  readonly high: Int32Array;
  /** A stamp's size in pixels on the major and the minor axis. */
  along = 1;
  across = 1;
  // Looking these up is several times faster than dividing.
  private readonly stampOfX: Uint16Array;
  private readonly stampOfY: Uint16Array;
  private readonly scansBox: boolean;

  constructor(
    private readonly arch: Architecture,
    { width, height }: Surface,
  ) {
    this.low = new Int32Array(Math.max(width, height));
    this.high = new Int32Array(Math.max(width, height));
    this.stampOfX = blockNumbers(width, arch.fragmentGen.stampWidth);
    this.stampOfY = blockNumbers(height, arch.fragmentGen.stampHeight);
    this.scansBox = arch.fragmentGen.traversal === 'boundingBox';
  }

  /** Lays stamps over the spans. Returns a bit for each raster unit that has any. */
  cover(spans: Spans): number {
    if (spans.from === spans.to) return 0;
    const { stampWidth, stampHeight } = this.arch.fragmentGen;
    const stampAlong = spans.xMajor ? this.stampOfX : this.stampOfY;
    const stampAcross = spans.xMajor ? this.stampOfY : this.stampOfX;
    this.along = spans.xMajor ? stampWidth : stampHeight;
    this.across = spans.xMajor ? stampHeight : stampWidth;
    this.from = stampAlong[spans.from];
    this.to = stampAlong[spans.to - 1] + 1;

    let isEmpty = true;
    let column = spans.from;
    for (let step = this.from; step < this.to; step++) {
      let low = stampAcross.length;
      let high = 0;
      for (const end = Math.min(spans.to, (step + 1) * this.along); column < end; column++) {
        if (spans.low[column] >= spans.high[column]) continue;
        low = Math.min(low, spans.low[column]);
        high = Math.max(high, spans.high[column]);
      }
      this.low[step] = high === 0 ? 0 : stampAcross[low];
      this.high[step] = high === 0 ? 0 : stampAcross[high - 1] + 1;
      if (high !== 0) isEmpty = false;
    }
    if (isEmpty) return 0;
    if (this.scansBox) this.widenToBox();
    return this.arch.rasterUnits === 1 ? 1 : this.unitsTouched();
  }

  private widenToBox(): void {
    const { low, high } = this;
    while (high[this.from] === 0) this.from++;
    while (high[this.to - 1] === 0) this.to--;
    let least = low[this.from];
    let greatest = 0;
    for (let step = this.from; step < this.to; step++) {
      if (high[step] !== 0) least = Math.min(least, low[step]);
      greatest = Math.max(greatest, high[step]);
    }
    low.fill(least, this.from, this.to);
    high.fill(greatest, this.from, this.to);
  }

  /** The interleave treats x and y alike, so it does not matter which of them is the major axis. */
  private unitsTouched(): number {
    let units = 0;
    for (let step = this.from; step < this.to; step++) {
      for (let stamp = this.low[step]; stamp < this.high[step]; stamp++) {
        units |= 1 << rasterUnitAt(step * this.along, stamp * this.across, this.arch);
      }
    }
    return units;
  }
}
