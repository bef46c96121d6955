/** Calls for what is not modelled. They are counted, or set the little state that tells when a draw must be. */
import type { Value } from '../call.js';
import type { CallTable, Definition } from '../definition.js';
import { EMPTY_LIST, type DisplayList } from '../draw/displayList.js';
import { rectangleExtent, UNKNOWN_EXTENT } from '../draw/extent.js';
import { Lack, drawsByIndex, judgeTarget, leftOut } from '../draw/verdict.js';
import { GL } from '../../model/enums/gl.js';
import { Later } from '../../model/enums/later.js';
import type { GlProcess } from '../glProcess.js';
import { ordinal } from '../state/switches.js';
import { setTextureImage, textureSlot } from '../state/textures.js';
import { IGNORED } from './ignored.js';
import { defineLists } from './lists.js';
import { namesIn } from './objectNames.js';

/** Programs with shaders use more units than fixed function has. */
const TEXTURE_IMAGE_UNITS = 256;

/** No glyph of a bitmap font is taken to be larger than this. */
const GLYPH_PIXELS = 64 * 64;

/** Counts a draw that we cannot make, unless GL would not have shown it either. */
function leaveOut(gl: GlProcess, what: string, extent = UNKNOWN_EXTENT): void {
  const target = judgeTarget(gl.context);
  if (gl.context.renderMode === GL.RENDER) gl.output.frameStarted = true;
  gl.output.count(target.drawn ? leftOut(what) : target, extent, gl.site);
}

function pixelRectangle(gl: GlProcess, width: number, height: number): void {
  if (width < 0 || height < 0) gl.raise(GL.INVALID_VALUE);
  else if (width > 0 && height > 0) leaveOut(gl, Lack.PixelRectangles, rectangleExtent(width * height));
}

/** Programs move the raster position with empty bitmaps, and fonts have one for the space. */
function bitmap(gl: GlProcess, width: number, height: number, ...rest: Value[]): void {
  const bits = rest[4];
  const isBlank =
    bits instanceof Uint8Array || Array.isArray(bits)
      ? (bits as ArrayLike<unknown> & unknown[]).every((byte) => byte === 0)
      : !bits && !gl.context.otherBuffers.get(GL.PIXEL_UNPACK_BUFFER);
  if (!isBlank || width < 0 || height < 0) pixelRectangle(gl, width, height);
}

/** Defines lists for the glyphs of a font that the window system would have supplied. */
function fontLists(what: Lack): Definition {
  const extent = what === Lack.PixelRectangles ? rectangleExtent(GLYPH_PIXELS) : UNKNOWN_EXTENT;
  return {
    takes: 'font! first count listBase ...',
    immediate: true,
    run(gl, _font: Value, _first: number, count: number, base: number) {
      const operation = { call: gl.call, run: () => leaveOut(gl, what, extent), args: [], inside: false };
      const glyph: DisplayList = { operations: [operation], links: [], work: EMPTY_LIST.work + 1 };
      if (count >= 1) defineLists(gl, base >>> 0, Math.trunc(count), glyph);
    },
  };
}

/** A call that gives the bound texture an image, whose level and width are the arguments at these places. */
function textureImage(takes: string, levelAt: number | undefined, widthAt: number): Definition {
  return {
    takes,
    run(gl, ...args: number[]) {
      const present = args[widthAt] > 0;
      if (present || levelAt === undefined || args[levelAt] === 0) setTextureImage(gl.context, args[0], present);
    },
  };
}

/** What stands for a real call that is neither modelled nor known to be harmless. */
export function countedCall(name: string): Definition {
  const what = name.slice(0, 100);
  const isDraw = /^gl(Multi(Mode)?)?Draw(Arrays|Element|Range|TransformFeedback|Tex|Mesh)/.test(name);
  const run = (gl: GlProcess): void =>
    isDraw ? leaveOut(gl, name.includes('Indirect') ? Lack.IndirectDraws : what) : gl.unmodelled(what);
  return { takes: '...', inside: !isDraw, run };
}

/** Pixels that are read into a buffer object may come back as vertices. */
const READS_BACK: Definition = {
  takes: '...',
  immediate: true,
  run: (gl) => gl.context.otherBuffers.get(GL.PIXEL_PACK_BUFFER)?.spoil(),
};

export const WATCHED_CALLS: CallTable = {
  glBitmap: { takes: 'width height xorig yorig xmove ymove bitmap*', run: bitmap },
  glDrawPixels: { takes: 'width height format type pixels*', run: pixelRectangle },
  glCopyPixels: {
    takes: 'x y width height type',
    run: (gl, ...[, , width, height]: number[]) => pixelRectangle(gl, width, height),
  },
  glBlitFramebuffer: {
    takes: 'srcX0 srcY0 srcX1 srcY1 dstX0 dstY0 dstX1 dstY1 mask filter',
    run: (gl, ...[, , , , x0, y0, x1, y1]: number[]) => pixelRectangle(gl, Math.abs(x1 - x0), Math.abs(y1 - y0)),
  },
  glXUseXFont: fontLists(Lack.PixelRectangles),
  'wglUseFontBitmaps{,A,W}': fontLists(Lack.PixelRectangles),
  'wglUseFontOutlines{,A,W}': fontLists(Lack.FilledPolygons),
  glAccum: {
    takes: 'op value',
    run(gl, op: number) {
      // Only RETURN writes the picture.
      if (ordinal(op, GL.ACCUM, 5) === undefined) gl.raise(GL.INVALID_ENUM);
      else if (op === GL.RETURN) gl.unmodelled(Lack.Accumulation);
    },
  },
  'glIndex{s,i,f,d,ub}{,v}': {
    takes: 'c!',
    inside: true,
    run({ context }) {
      context.usesColorIndex = true;
      if (drawsByIndex(context)) context.draw.lack(Lack.ColorIndex);
    },
  },
  glIndexPointer: IGNORED,
  glProvokingVertex: {
    takes: 'mode',
    run(gl, mode: number) {
      if (!gl.accepts(mode, [Later.FIRST_VERTEX_CONVENTION, Later.LAST_VERTEX_CONVENTION])) return;
      gl.context.local.firstVertexProvokes = mode === Later.FIRST_VERTEX_CONVENTION;
    },
  },
  glActiveTexture: {
    takes: 'texture',
    run(gl, texture: number) {
      const unit = ordinal(texture, GL.TEXTURE0, TEXTURE_IMAGE_UNITS);
      if (unit === undefined) gl.raise(GL.INVALID_ENUM);
      else gl.context.local.activeTexture = unit;
    },
  },
  glBindTexture: {
    takes: 'target texture',
    run({ context }, target: number, name: number) {
      context.boundTextures.set(textureSlot(context, target), name);
    },
  },
  glDeleteTextures: {
    takes: 'n textures*',
    immediate: true,
    run(gl, count: number, names: Value) {
      const { shared, boundTextures } = gl.context;
      for (const name of namesIn(gl, count, names)) {
        shared.textureImages.delete(name);
        for (const [slot, bound] of boundTextures) if (bound === name) boundTextures.delete(slot);
      }
    },
  },
  'gl{,Compressed}TexImage{1,2,3}D': textureImage('target level internalformat! width ...', 1, 3),
  'glCopyTexImage{1,2}D': textureImage('target level internalformat! x y width ...', 1, 5),
  'glTexStorage{1,2,3}D': textureImage('target levels internalformat! width ...', undefined, 3),
  'gluBuild{1,2,3}DMipmaps': textureImage('target internalformat! width ...', undefined, 2),
  'glTextureStorage{1,2,3}D': {
    takes: 'texture ...',
    run: (gl, name: number) => void gl.context.shared.textureImages.add(name),
  },
  'gl{,Compressed,Copy}TextureImage{1,2,3}DEXT': {
    takes: 'texture target ...',
    run: (gl, name: number, target: number) => void gl.context.shared.textureImages.add(name || -target),
  },
  glTextureView: { takes: 'texture ...', run: (gl, name: number) => void gl.context.shared.textureImages.add(name) },
  'glRead{,n}Pixels': READS_BACK,
  'glGet{,n}{,Compressed}Tex{,ture}{,Sub}Image': READS_BACK,
  glEGLImageTargetTexture2D: {
    takes: 'target image!',
    run: (gl, target: number) => setTextureImage(gl.context, target, true),
  },
  '{glX,egl,wgl}BindTexImage': { takes: '...', run: (gl) => setTextureImage(gl.context, GL.TEXTURE_2D, true) },
  'glUseProgram{,Object}': {
    takes: 'program*',
    run(gl, program: Value) {
      gl.context.program = typeof program === 'number' ? program : 0;
    },
  },
  glBindProgramPipeline: {
    takes: 'pipeline',
    immediate: true,
    run(gl, pipeline: number) {
      gl.context.programPipeline = pipeline;
    },
  },
  glBindFramebuffer: {
    takes: 'target framebuffer',
    immediate: true,
    run(gl, target: number, name: number) {
      if (!gl.accepts(target, [Later.FRAMEBUFFER, Later.DRAW_FRAMEBUFFER, Later.READ_FRAMEBUFFER])) return;
      if (target !== Later.READ_FRAMEBUFFER) gl.context.drawFramebuffer = name;
    },
  },
  glDeleteFramebuffers: {
    takes: 'n framebuffers*',
    immediate: true,
    run(gl, count: number, names: Value) {
      if (namesIn(gl, count, names).includes(gl.context.drawFramebuffer)) gl.context.drawFramebuffer = 0;
    },
  },
  glRenderMode: {
    takes: 'mode',
    immediate: true,
    run(gl, mode: number) {
      if (gl.accepts(mode, [GL.RENDER, GL.SELECT, GL.FEEDBACK])) gl.context.renderMode = mode;
    },
  },
};
