/** Clears and blits (GL 3.3, sections 4.2.3 and 4.3.2). */
import { saturate } from '../../model/clamp.js';
import type { Clear } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import { scissored } from '../../model/fragment/framebuffer.js';
import type { Vec4 } from '../../model/state.js';
import type { Blit, Corners } from '../../model/texture/blit.js';
import type { CallTable } from '../definition.js';
import { rectangleExtent } from '../draw/extent.js';
import { EXACT, Lack } from '../draw/lacks.js';
import { PLAIN_USE } from '../draw/rasterInEffect.js';
import { renders } from '../draw/verdict.js';
import type { GlProcess } from '../glProcess.js';
import { clippedBlit, readAttachment } from '../pixels/copies.js';
import { clampColor } from './parameters.js';

const BUFFER_BITS = { color: GL.COLOR_BUFFER_BIT, depth: GL.DEPTH_BUFFER_BIT, stencil: GL.STENCIL_BUFFER_BIT } as const;
const ALL_BITS = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT;

function clearTo(
  gl: GlProcess,
  { color, depth, stencil, drawBuffer }: Partial<Pick<Clear, 'color' | 'depth' | 'stencil' | 'drawBuffer'>>,
): void {
  const { context, output, site } = gl;
  const target = renders(context) ? gl.drawTarget() : undefined;
  if (!target) return;
  if (context.drawFramebuffer?.isLayered) gl.unmodelled(Lack.LayeredTargets);
  const isWide = target.colors.some((attachment) => attachment && attachment.image.format.kind !== 'bytes');
  output.frameStarted = true;
  output.enter(target, site);
  output.emit({
    kind: 'clear',
    surface: target.surface,
    target,
    call: site,
    run: output.run,
    color: color && !isWide ? clampColor(...color) : color,
    depth: target.depth && depth !== undefined ? saturate(depth) : undefined,
    stencil: target.stencil && stencil !== undefined ? stencil & 0xff : undefined,
    drawBuffer: target.repeatsColor ? undefined : drawBuffer,
    raster: output.inEffect.of(context.state.snapshotRaster(output.raster), target, PLAIN_USE),
  });
}

function clear(gl: GlProcess, mask: number): void {
  if (mask & ~(ALL_BITS | GL.ACCUM_BUFFER_BIT)) return gl.raise(GL.INVALID_VALUE);
  if ((mask & ALL_BITS) === 0) return;
  const { clearColor, clearDepth, clearStencil } = gl.context.local;
  clearTo(gl, {
    color: mask & GL.COLOR_BUFFER_BIT ? clearColor : undefined,
    depth: mask & GL.DEPTH_BUFFER_BIT ? clearDepth : undefined,
    stencil: mask & GL.STENCIL_BUFFER_BIT ? clearStencil : undefined,
  });
}

function clearBuffer(gl: GlProcess, buffer: number, drawBuffer: number, [first, g = 0, b = 0, a = 1]: number[]): void {
  if (!gl.accepts(buffer, [GL.COLOR, GL.DEPTH, GL.STENCIL])) return;
  if (buffer === GL.COLOR) clearTo(gl, { color: [first, g, b, a], drawBuffer });
  else clearTo(gl, { [buffer === GL.DEPTH ? 'depth' : 'stencil']: first });
}

function blit(gl: GlProcess, ...given: number[]): void {
  const whole = given.map((value) => value | 0);
  const [source, destination] = [0, 4].map((at) => whole.slice(at, at + 4) as unknown as Corners);
  const [mask, filter] = whole.slice(8);
  if (mask & ~ALL_BITS) return gl.raise(GL.INVALID_VALUE);
  if (!gl.accepts(filter, [GL.NEAREST, GL.LINEAR])) return;
  if (filter === GL.LINEAR && mask & ~GL.COLOR_BUFFER_BIT) return gl.raise(GL.INVALID_OPERATION);
  const target = gl.drawTarget();
  if (!target) return;
  const blits: Blit[] = [];
  for (const buffer of ['color', 'depth', 'stencil'] as const) {
    const from = mask & BUFFER_BITS[buffer] ? readAttachment(gl, buffer) : undefined;
    if (from === null) return;
    for (const to of buffer === 'color' ? target.colors : [target[buffer]]) {
      if (from && to)
        blits.push(
          ...clippedBlit(
            { buffer, from, to, source, destination, isLinear: filter === GL.LINEAR },
            scissored(gl.state.raster, target.surface),
          ),
        );
    }
  }
  gl.output.frameStarted = true;
  gl.output.count(EXACT, rectangleExtent(0), gl.site);
  if (blits.length > 0) gl.output.copy(target, blits, gl.site);
}

export const WHOLE_BUFFER_CALLS: CallTable = {
  glClearColor: {
    takes: 'red green blue alpha',
    run: ({ context }, ...color: Vec4) => void (context.local.clearColor = color),
  },
  'glClearDepth{,f}': {
    takes: 'depth',
    run: ({ context }, depth: number) => void (context.local.clearDepth = saturate(depth)),
  },
  glClearStencil: { takes: 's', run: ({ context }, value: number) => void (context.local.clearStencil = value | 0) },
  glClear: { takes: 'mask', run: clear },
  'glClearBuffer{fv,iv,uiv}': { takes: 'buffer drawbuffer value[1]', run: clearBuffer },
  glClearBufferfi: {
    takes: 'buffer drawbuffer depth stencil',
    run: (gl, ...[, , depth, stencil]: number[]) => clearTo(gl, { depth, stencil }),
  },
  'glBlitFramebuffer{,ANGLE,NV}': { takes: 'srcX0 srcY0 srcX1 srcY1 dstX0 dstY0 dstX1 dstY1 mask filter', run: blit },
};
