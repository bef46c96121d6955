/** The raster state that the hardware gets: the program's, less what its target or its shader makes void. */
import { GL } from '../../model/enums/gl.js';
import type { RasterState } from '../../model/state.js';
import type { Target } from '../../model/target.js';
import { channelsOf } from '../../model/texture/formats.js';
import { copyRaster } from '../state/copy.js';

/** What a draw adds to the program's raster state. */
export interface RasterUse {
  readonly isSprite: boolean;
  readonly polygonStipple: readonly number[] | undefined;
  /** A fragment shader does its own fog. */
  readonly isShaded: boolean;
}

export const PLAIN_USE: RasterUse = { isSprite: false, polygonStipple: undefined, isShaded: false };

/** Where no alpha is stored it reads as 1 (GL 2.1, section 4.1.8). */
const WITHOUT_ALPHA: Readonly<Record<number, number>> = {
  [GL.DST_ALPHA]: GL.ONE,
  [GL.ONE_MINUS_DST_ALPHA]: GL.ZERO,
  [GL.SRC_ALPHA_SATURATE]: GL.ZERO,
};

function adapted(asked: RasterState, target: Target, use: RasterUse): RasterState {
  const raster = copyRaster(asked);
  // A test whose buffer is missing passes (sections 4.1.5 and 4.1.6).
  raster.depthTest &&= target.depth !== undefined;
  raster.stencilTest &&= target.stencil !== undefined;
  raster.fog &&= !use.isShaded;
  raster.pointSprite = use.isSprite;
  raster.polygonStipple = use.polygonStipple;
  const colors = target.colors.filter((color) => color !== undefined);
  if (colors.length === 0) raster.drawBuffer = GL.NONE;
  else if (raster.drawBuffer === GL.NONE) raster.drawBuffer = GL.BACK;
  if (colors.every(({ image }) => channelsOf(image.format.base)[3] !== 3)) {
    raster.blendSrcRgb = WITHOUT_ALPHA[raster.blendSrcRgb] ?? raster.blendSrcRgb;
    raster.blendDstRgb = WITHOUT_ALPHA[raster.blendDstRgb] ?? raster.blendDstRgb;
  }
  return (Object.keys(raster) as (keyof RasterState)[]).every((key) => Object.is(raster[key], asked[key]))
    ? asked
    : raster;
}

/** Gives the same object for as long as nothing that it follows from changes. */
export class RasterInEffect {
  private latest: { asked: RasterState; target: Target; use: RasterUse; raster: RasterState } | undefined = undefined;

  of(asked: RasterState, target: Target, use: RasterUse): RasterState {
    const { latest } = this;
    const isSameUse =
      latest?.use.isSprite === use.isSprite &&
      latest.use.polygonStipple === use.polygonStipple &&
      latest.use.isShaded === use.isShaded;
    if (isSameUse && latest.asked === asked && latest.target === target) return latest.raster;
    const isPlain =
      use === PLAIN_USE && !asked.blend && (!asked.depthTest || target.depth) && (!asked.stencilTest || target.stencil);
    const raster = isPlain && target.colors[0] && asked.drawBuffer !== GL.NONE ? asked : adapted(asked, target, use);
    this.latest = { asked, target, use, raster };
    return raster;
  }
}
