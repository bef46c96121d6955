import type { Architecture } from '../../model/arch/architecture.js';
import { hasShape, isLine } from '../../model/raster/kind.js';
import { Sizing } from '../../model/raster/size.js';
import { Spans } from '../../model/raster/spans.js';
import { DEFAULT_SURFACE, MAX_SIDE } from '../../model/surface.js';
import type { CoveredBatch, StampBatch } from '../batches.js';
import { Shapes } from '../stages/shapes.js';
import { keepToTile } from '../stages/footprint.js';

/** How far the coverage of smooth and multisample points and lines is from the ideal. */
export interface CoverageError {
  /** Pixels that either the drawn or the ideal primitive covers, counted once for each primitive. */
  readonly pixels: number;
  readonly mean: number;
  readonly rms: number;
  readonly max: number;
  /** The sum of the errors over the ideal area. Unlike the mean, it can be compared between architectures. */
  readonly relative: number;
}

/**
 * Compares coverage with the exact area of the ideal primitive: at its unsnapped position, with the size that GL asks
 * for and no hardware limit. So every key that changes the picture shows in the error.
 */
export class CoverageErrorMeter {
  private pixels = 0;
  private sum = 0;
  private squares = 0;
  private max = 0;
  private idealArea = 0;
  private readonly shapes = new Shapes();
  private readonly sizing: Sizing;
  private readonly spans = new Spans(DEFAULT_SURFACE);
  private readonly one = { x: new Uint16Array(1), y: new Uint16Array(1), area: new Float32Array(1) };
  /** By pixel: the coverage that the current primitive gave it. */
  private readonly drawn = new Map<number, number>();

  constructor(arch: Architecture) {
    this.sizing = new Sizing(arch.limits);
  }

  add({ stamps, coverage }: CoveredBatch): void {
    const { fragments, first } = stamps;
    this.spans.surface = stamps.primitives.surface;
    for (let stamp = 0; stamp < stamps.count; stamp++) {
      const primitive = stamps.primitive[stamp];
      if (stamps.beats.fork[stamp] !== 0 && primitive > 0) this.compare(stamps, primitive - 1);
      if (!hasShape(stamps.sized.kind[primitive])) continue;
      for (let i = first[stamp]; i < first[stamp + 1]; i++) {
        if (coverage[i] > 0) this.drawn.set(fragments.y[i] * MAX_SIDE + fragments.x[i], coverage[i]);
      }
    }
    const { count } = stamps.primitives;
    if (stamps.isLast && count > 0) this.compare(stamps, count - 1);
  }

  result(): CoverageError {
    const { pixels, sum, max } = this;
    if (pixels === 0) return { pixels, mean: 0, rms: 0, max: 0, relative: 0 };
    return {
      pixels,
      mean: sum / pixels,
      rms: Math.sqrt(this.squares / pixels),
      max,
      relative: sum / (this.idealArea || sum),
    };
  }

  /** Call once all the primitive's fragments are in `drawn`. */
  private compare(stamps: StampBatch, primitive: number): void {
    const { sized } = stamps;
    const kind = sized.kind[primitive];
    if (!hasShape(kind) || sized.size[primitive] === 0) return;
    const { spans, sizing, drawn, one } = this;
    const { x, y } = sized.primitives;
    const start = 2 * primitive;
    sizing.set(kind, sized.askedSize[primitive], sized.primitives.stateOf(primitive));
    // Any size beyond this covers every framebuffer whole.
    const size = Math.min(sizing.ideal, 2 ** 33);
    if (isLine(kind)) spans.rectangle(x[start], y[start], x[start + 1], y[start + 1], size);
    else spans.disc(x[start], y[start], size / 2);
    keepToTile(spans, sized, primitive);

    const ideal = this.shapes.of(stamps, primitive, sized.primitives, size);
    for (let column = spans.from; column < spans.to; column++) {
      for (let across = spans.low[column]; across < spans.high[column]; across++) {
        one.x[0] = spans.xMajor ? column : across;
        one.y[0] = spans.xMajor ? across : column;
        ideal.areas(one, 0, 1, one.area);
        const pixel = one.y[0] * MAX_SIDE + one.x[0];
        this.count(drawn.get(pixel) ?? 0, one.area[0]);
        drawn.delete(pixel);
      }
    }
    for (const outside of drawn.values()) this.count(outside, 0);
    drawn.clear();
  }

  private count(drawn: number, ideal: number): void {
    if (drawn === 0 && ideal === 0) return;
    const error = Math.abs(drawn - ideal);
    this.pixels++;
    this.sum += error;
    this.squares += error * error;
    this.max = Math.max(this.max, error);
    this.idealArea += ideal;
  }
}
