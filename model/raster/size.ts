/** From the size that a program asks for to the one that is drawn, GL 2.1 §3.3 and §3.4.2. */
import { clamp } from '../clamp.js';
import type { Limits } from '../limits.js';
import type { RasterState } from '../state.js';
import { isAliased, isLine, isSprite, Kind } from './kind.js';

export function isAttenuated({ pointAttenuation }: RasterState): boolean {
  return pointAttenuation[0] !== 1 || pointAttenuation[1] !== 0 || pointAttenuation[2] !== 0;
}

/** size × √(1 / (a + b·d + c·d²)). Infinite when the sum is 0, and NaN when it is negative. */
export function attenuatedSize({ pointSize, pointAttenuation: k }: RasterState, eyeDistance: number): number {
  return pointSize * Math.sqrt(1 / (k[0] + k[1] * eyeDistance + k[2] * eyeDistance * eyeDistance));
}

/** The supported size nearest to `size`. Halves go up. */
function snapSize(size: number, min: number, max: number, granularity: number): number {
  const lastStep = Math.floor((max - min) / granularity + 1e-9);
  return min + clamp(Math.round((size - min) / granularity), 0, lastStep) * granularity;
}

/** The steps from an asked-for size to a drawn one. `set` fills them in, so one object serves every primitive. */
export class Sizing {
  /** What GL alone would draw, with no hardware limit: the yardstick for coverage error. */
  ideal = 0.5;
  /** After the program's and the hardware's limits: GL's derived size. */
  clamped = 0.5;
  /** After fading, and rounding or snapping. */
  drawn = 0.5;
  /** What fading multiplies alpha by. */
  fade = 0.5;

  constructor(private readonly limits: Limits) {}

  /** `asked` is the line width, or the point size after attenuation. */
  set(kind: Kind, asked: number, state: RasterState): void {
    const { limits } = this;
    const line = isLine(kind);
    // POINT_SIZE_MAX starts at the hardware's largest size. That is not the program's wish, and is applied below anyway.
    const wishedMax =
      state.pointSizeMax === Math.max(limits.aliasedPointMax, limits.smoothPointMax) ? Infinity : state.pointSizeMax;
    this.ideal = line ? asked : clamp(asked, state.pointSizeMin, wishedMax);
    this.fade = 1;
    if (isAliased(kind)) {
      this.clamped = clamp(this.ideal, 1, line ? limits.aliasedLineMax : limits.aliasedPointMax);
      this.drawn = Math.round(this.clamped);
      return;
    }
    if (isSprite(kind)) {
      // A sprite keeps its size as it is, within the range of aliased points.
      const size = (this.clamped = clamp(
        this.ideal,
        kind === Kind.Sprite ? 1 : limits.smoothPointMin,
        limits.aliasedPointMax,
      ));
      this.drawn = kind === Kind.Sprite ? size : Math.max(size, state.pointFadeThreshold);
      this.fade = (size / this.drawn) ** 2;
      return;
    }
    const min = line ? limits.smoothLineMin : limits.smoothPointMin;
    const max = line ? limits.smoothLineMax : limits.smoothPointMax;
    let size = (this.clamped = clamp(this.ideal, min, max));
    if (kind === Kind.MultisamplePoint && size < state.pointFadeThreshold) {
      this.fade = (size / state.pointFadeThreshold) ** 2;
      this.ideal = size = state.pointFadeThreshold;
    }
    this.drawn = snapSize(size, min, max, line ? limits.smoothLineGranularity : limits.smoothPointGranularity);
  }
}
