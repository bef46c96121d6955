/** Calls for what is not modelled. They are counted, or set the little state that tells when a draw must be. */
import { GL } from '../../model/enums/gl.js';
import type { Value } from '../call.js';
import type { CallTable, Definition } from '../definition.js';
import { EMPTY_LIST, type DisplayList } from '../draw/displayList.js';
import { UNKNOWN_EXTENT } from '../draw/extent.js';
import { INVISIBLE, Lack, leftOut } from '../draw/lacks.js';
import { drawsByIndex, renders } from '../draw/verdict.js';
import type { GlProcess } from '../glProcess.js';
import { ordinal } from '../state/switches.js';
import { IGNORED } from './ignored.js';
import { defineLists } from './lists.js';

/** Counts a draw that we cannot make, unless GL would not have shown it either. */
function leaveOut(gl: GlProcess, what: string): void {
  if (gl.context.renderMode === GL.RENDER) gl.output.frameStarted = true;
  gl.output.count(renders(gl.context) ? leftOut(what) : INVISIBLE, UNKNOWN_EXTENT, gl.site);
}

/** Defines lists for the glyphs of a font that the window system would have supplied. */
function fontLists(run: (gl: GlProcess) => void): Definition {
  return {
    takes: 'font! first count listBase ...',
    immediate: true,
    run(gl, _font: Value, _first: number, count: number, base: number) {
      const glyph: DisplayList = {
        operations: [{ call: gl.call, run, args: [], inside: false }],
        links: [],
        work: EMPTY_LIST.work + 1,
      };
      if (count >= 1) defineLists(gl, base >>> 0, Math.trunc(count), glyph);
    },
  };
}

/** No capture holds these glyphs, so no replay of it draws them either. */
const BITMAP_FONT = fontLists((gl) =>
  gl.log.assume(
    "text in the window system's fonts is taken to be blank, since a capture does not hold their glyphs.",
    gl.outerCall.position,
  ),
);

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
  glXUseXFont: BITMAP_FONT,
  'wglUseFontBitmaps{,A,W}': BITMAP_FONT,
  'wglUseFontOutlines{,A,W}': fontLists((gl) => leaveOut(gl, Lack.FontOutlines)),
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
  glClampColor: {
    takes: 'target clamp',
    run: (gl, target: number, clamp: number) =>
      void (
        target === GL.CLAMP_READ_COLOR ||
        (target === GL.CLAMP_VERTEX_COLOR ? clamp !== 0 : clamp !== 1) ||
        gl.unmodelled('glClampColor')
      ),
  },
  'glRead{,n}Pixels': READS_BACK,
  'glGet{,n}{,Compressed}Tex{,ture}{,Sub}Image': READS_BACK,
  glBindProgramPipeline: {
    takes: 'pipeline',
    immediate: true,
    run(gl, pipeline: number) {
      gl.context.programPipeline = pipeline;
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
