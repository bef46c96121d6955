/** Decides whether the model can draw what a context is about to draw, and what would be missing. */
import { Attribute } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import { Extension } from '../../model/enums/later.js';
import type { Target } from '../../model/target.js';
import type { ContextState } from '../state/contextState.js';
import type { GeometrySettings } from '../state/stateStore.js';
import { Slot } from '../state/vertexArrays.js';
import { EXACT, INVISIBLE, Lack, lacking, leftOut, type Verdict } from './lacks.js';
import { setOf } from './vertices.js';

/** The capabilities that would change any draw. */
export const UNMODELLED_SWITCHES = new Map<number, string>([
  [Extension.VERTEX_PROGRAM_ARB, Lack.AssemblyPrograms],
  [Extension.FRAGMENT_PROGRAM_ARB, Lack.AssemblyPrograms],
  [GL.CLIP_DISTANCE6, Lack.ExtraClipPlanes],
  [GL.CLIP_DISTANCE7, Lack.ExtraClipPlanes],
  [GL.DEPTH_CLAMP, 'depth clamp'],
  [Extension.DEPTH_BOUNDS_TEST_EXT, 'depth bounds test'],
  [GL.FRAMEBUFFER_SRGB, 'sRGB framebuffer'],
  [GL.SAMPLE_MASK, 'sample mask'],
  [GL.SAMPLE_SHADING, 'sample shading'],
  [Extension.STENCIL_TEST_TWO_SIDE_EXT, 'EXT_stencil_two_side'],
  [GL.POLYGON_SMOOTH, Lack.SmoothPolygons],
]);

/** Whether a face that culling spares is drawn in the given polygon mode. */
export function hasFace(geometry: GeometrySettings, polygonMode: GL): boolean {
  const { cullFace, cullFaceMode } = geometry;
  return (
    (geometry.frontPolygonMode === polygonMode && (!cullFace || cullFaceMode === GL.BACK)) ||
    (geometry.backPolygonMode === polygonMode && (!cullFace || cullFaceMode === GL.FRONT))
  );
}

export const makesPolygons = (mode: number): boolean =>
  mode >= GL.TRIANGLES && mode !== GL.LINES_ADJACENCY && mode !== GL.LINE_STRIP_ADJACENCY;

/** Whether a draw, a clear or a pixel rectangle would write a framebuffer now. */
export function renders(context: ContextState): boolean {
  return context.renderMode === GL.RENDER && !context.local.switches.includes(GL.RASTERIZER_DISCARD);
}

/** A colour index does nothing in an RGBA window, so it counts only in a context that has never set a colour. */
export function drawsByIndex(context: ContextState): boolean {
  const { arrays } = context;
  if (!context.usesColorIndex && !arrays.isEnabled(Slot.Index)) return false;
  return !arrays.isEnabled(Slot.Color) && (context.current.written & setOf(Attribute.Color)) === 0;
}

/** Whether a capability that is on, and not modelled, would act on this draw. */
function acts(capability: number, context: ContextState, mode: number, target: Target): boolean {
  const { geometry, raster } = context.state;
  const executable = context.program?.executable;
  if (capability === GL.POLYGON_SMOOTH) {
    return (
      makesPolygons(mode) &&
      hasFace(geometry, GL.FILL) &&
      raster.blend &&
      !(raster.multisample && target.surface.samples > 1)
    );
  }
  if (capability === GL.FRAMEBUFFER_SRGB)
    return !context.drawFramebuffer || target.colors.some((color) => color?.image.format.isSrgb);
  if (capability === GL.CLIP_DISTANCE6 || capability === GL.CLIP_DISTANCE7)
    return !(executable && executable.writesClipDistances);
  return true;
}

/** The verdict on a draw into a target. `mode` is that of the primitives which reach clipping. */
export function judge(context: ContextState, mode: number, target: Target): Verdict {
  if (mode === GL.PATCHES) return leftOut(Lack.Tessellation);
  if (!context.program && context.programPipeline !== 0) return leftOut(Lack.ProgramPipelines);
  const { geometry } = context.state;
  if (makesPolygons(mode) && geometry.cullFace && geometry.cullFaceMode === GL.FRONT_AND_BACK) return INVISIBLE;

  let verdict = EXACT;
  if (drawsByIndex(context)) verdict = lacking(verdict, Lack.ColorIndex);
  if (context.drawFramebuffer?.isLayered) verdict = lacking(verdict, Lack.LayeredTargets);
  for (const capability of context.local.switches) {
    const what = capability === GL.DITHER ? undefined : UNMODELLED_SWITCHES.get(capability);
    if (what && acts(capability, context, mode, target)) verdict = lacking(verdict, what);
  }
  return verdict;
}
