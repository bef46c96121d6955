import type { Architecture } from '../../model/arch/architecture.js';

/** A quotient that is whole on paper, such as 1344 / 44.8, must not round up for the last bit of its divisor. */
const JUST_UNDER_ONE = 1 - 2 ** -50;

/** The cycles that a number of bytes take on one raster unit's share of the bandwidth. */
export function transferCycles(bytes: number, { rasterUnits, memory }: Architecture): number {
  return Math.ceil(((bytes * rasterUnits) / memory.bytesPerCycle) * JUST_UNDER_ONE);
}

/**
 * Prices the misses of a frame. What one leaves over of its last cycle goes to the next, so that a bandwidth which does
 * not divide a line is still delivered in full.
 */
export class Ports {
  // By raster unit, so far in the frame:
  private readonly bytes: Float64Array;
  private readonly paid: Float64Array;

  constructor(private readonly arch: Architecture) {
    this.bytes = new Float64Array(arch.rasterUnits);
    this.paid = new Float64Array(arch.rasterUnits);
  }

  /** The occupancy of a raster unit's next miss. A port starts at most one in a cycle. */
  cycles(unit: number, bytes: number): number {
    const before = this.paid[unit];
    this.paid[unit] = transferCycles((this.bytes[unit] += bytes), this.arch);
    return Math.max(1, this.paid[unit] - before);
  }

  reset(): void {
    this.bytes.fill(0);
    this.paid.fill(0);
  }
}
