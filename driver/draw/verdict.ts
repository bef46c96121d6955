/** Decides whether the model can draw what a context is about to draw, and what would be missing. */
import { Attribute } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import { Later } from '../../model/enums/later.js';
import type { ContextState } from '../state/contextState.js';
import type { GeometrySettings } from '../state/stateStore.js';
import { isTextured } from '../state/textures.js';
import { Slot } from '../state/vertexArrays.js';
import { setOf } from './vertices.js';

/** The names under which the log counts what is not modelled. */
export enum Lack {
  FilledPolygons = 'filled polygons',
  Textures = 'textures',
  PointSprites = 'point sprites',
  Shaders = 'shaders',
  PixelRectangles = 'pixel rectangles',
  Accumulation = 'accumulation buffer',
  FramebufferObjects = 'framebuffer objects',
  ExtraClipPlanes = 'clip planes 6 and 7',
  FirstVertexConvention = 'first-vertex convention',
  Instancing = 'instancing',
  ColorIndex = 'colour index',
  ShaderPrimitives = 'adjacency and patch primitives',
  IndirectDraws = 'indirect draws',
  PackedArrays = 'packed vertex formats',
  ArraysWithoutData = 'arrays without data',
  ReadBackArrays = 'arrays that pixels were read into',
  ReadsOutOfRange = 'array reads out of range',
  InterruptedDraws = 'draws interrupted by another thread',
}

const COLOR_ONLY: readonly string[] = [Lack.FirstVertexConvention, Lack.ColorIndex];
const UNBOUNDED: readonly string[] = [
  Lack.Instancing,
  Lack.ArraysWithoutData,
  Lack.ReadsOutOfRange,
  Lack.PackedArrays,
  Lack.ReadBackArrays,
];

/** Whether a draw that lacks this still takes the cycles that it should. */
export const changesOnlyColor = (what: string): boolean => COLOR_ONLY.includes(what);
/** Whether a draw that lacks this may have more vertices than were counted. */
export const hidesWork = (what: string): boolean => UNBOUNDED.includes(what);

/** A draw that lacks something is approximated if it is drawn, and left out if not. */
export interface Verdict {
  readonly drawn: boolean;
  readonly lacks: readonly string[];
}

export const EXACT: Verdict = { drawn: true, lacks: [] };
/** GL would draw nothing either. */
export const INVISIBLE: Verdict = { drawn: false, lacks: [] };

export function leftOut(what: string): Verdict {
  return { drawn: false, lacks: [what] };
}

export function lacking(verdict: Verdict, what: string): Verdict {
  return verdict.lacks.includes(what) ? verdict : { drawn: verdict.drawn, lacks: [...verdict.lacks, what] };
}

/** The capabilities that would change any draw. */
export const UNMODELLED_SWITCHES = new Map<number, string>([
  [Later.VERTEX_PROGRAM_ARB, Lack.Shaders],
  [Later.FRAGMENT_PROGRAM_ARB, Lack.Shaders],
  [Later.CLIP_DISTANCE6, Lack.ExtraClipPlanes],
  [Later.CLIP_DISTANCE7, Lack.ExtraClipPlanes],
  [Later.DEPTH_CLAMP, 'depth clamp'],
  [Later.DEPTH_BOUNDS_TEST_EXT, 'depth bounds test'],
  [Later.FRAMEBUFFER_SRGB, 'sRGB framebuffer'],
  [Later.SAMPLE_MASK, 'sample mask'],
  [Later.SAMPLE_SHADING, 'sample shading'],
  [Later.STENCIL_TEST_TWO_SIDE_EXT, 'EXT_stencil_two_side'],
]);

const FILLED = leftOut(Lack.FilledPolygons);

/** Whether a face that culling spares is drawn in the given polygon mode. */
function hasFace(geometry: GeometrySettings, polygonMode: GL): boolean {
  const { cullFace, cullFaceMode } = geometry;
  return (
    (geometry.frontPolygonMode === polygonMode && (!cullFace || cullFaceMode === GL.BACK)) ||
    (geometry.backPolygonMode === polygonMode && (!cullFace || cullFaceMode === GL.FRONT))
  );
}

/** The verdict on anything that would write the framebuffer now, be it a draw, a clear or a pixel rectangle. */
export function judgeTarget(context: ContextState): Verdict {
  if (context.renderMode !== GL.RENDER || context.local.switches.includes(Later.RASTERIZER_DISCARD)) return INVISIBLE;
  return context.drawFramebuffer === 0 ? EXACT : leftOut(Lack.FramebufferObjects);
}

/** A colour index does nothing in an RGBA window, so it counts only in a context that has never set a colour. */
export function drawsByIndex(context: ContextState): boolean {
  const { arrays } = context;
  if (!context.usesColorIndex && !arrays.isEnabled(Slot.Index)) return false;
  return !arrays.isEnabled(Slot.Color) && (context.current.written & setOf(Attribute.Color)) === 0;
}

/** The verdict on a draw of the given mode. A mix of filled and unfilled faces is for the vertex stage to count. */
export function judge(context: ContextState, mode: number): Verdict {
  let verdict = judgeTarget(context);
  if (!verdict.drawn) return verdict;
  if (mode > GL.POLYGON) return leftOut(Lack.ShaderPrimitives);

  const { geometry } = context.state;
  let hasPoints = mode === GL.POINTS;
  if (mode >= GL.TRIANGLES) {
    hasPoints = hasFace(geometry, GL.POINT);
    if (!hasPoints && !hasFace(geometry, GL.LINE)) return hasFace(geometry, GL.FILL) ? FILLED : INVISIBLE;
  }

  const { enabledTextures, switches } = context.local;
  if (context.program !== 0 || context.programPipeline !== 0) verdict = lacking(verdict, Lack.Shaders);
  if (enabledTextures.length > 0 && isTextured(context)) verdict = lacking(verdict, Lack.Textures);
  if (drawsByIndex(context)) verdict = lacking(verdict, Lack.ColorIndex);
  if (context.local.firstVertexProvokes && geometry.shadeModel === GL.FLAT && mode !== GL.POINTS) {
    verdict = lacking(verdict, Lack.FirstVertexConvention);
  }
  for (const capability of switches) {
    if (capability === GL.DITHER) continue;
    const what = hasPoints && capability === GL.POINT_SPRITE ? Lack.PointSprites : UNMODELLED_SWITCHES.get(capability);
    if (what) verdict = lacking(verdict, what);
  }
  return verdict;
}
