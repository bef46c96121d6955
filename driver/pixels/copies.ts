/** Copies out of the framebuffer that is bound for reading. */
import { GL } from '../../model/enums/gl.js';
import type { Attachment, Box } from '../../model/target.js';
import { sourceOf, type Blit, type Corners } from '../../model/texture/blit.js';
import { hasDepth, hasStencil } from '../../model/texture/formats.js';
import type { GlProcess } from '../glProcess.js';

/** One buffer of the framebuffer that is bound for reading. Null, after raising the error, if that is incomplete. */
export function readAttachment(gl: GlProcess, buffer: Blit['buffer']): Attachment | undefined | null {
  const { readFramebuffer: object, readWindow, local } = gl.context;
  if (object && !object.target) gl.raise(GL.INVALID_FRAMEBUFFER_OPERATION);
  if (object && !object.target) return null;
  const target =
    object?.target ??
    readWindow.target(
      local.readBuffer === GL.LEFT || local.readBuffer === GL.FRONT_AND_BACK ? GL.FRONT : local.readBuffer,
      gl.outerCall.position,
    );
  if (buffer !== 'color') return target[buffer];
  return object ? object.at(object.readBuffer) : target.colors[0];
}

/** The pixels along one axis, from `low` up to but not including `high`, that are in the destination and have a source. */
function spanOf(
  work: Pick<Blit, 'source' | 'destination'>,
  axis: number,
  low: number,
  high: number,
  sourceSize: number,
): [number, number] {
  const ends = [work.destination[axis], work.destination[axis + 2]];
  const hasSource = (pixel: number): boolean =>
    sourceOf(work, axis, pixel) >= 0 && sourceOf(work, axis, pixel) < sourceSize;
  let [from, to] = [Math.max(low, Math.min(...ends)), Math.min(high, Math.max(...ends))];
  while (from < to && !hasSource(from)) from++;
  while (from < to && !hasSource(to - 1)) to--;
  return [from, to];
}

/** The blit, cut to `within` and to its source. None if nothing is left. */
export function clippedBlit(work: Omit<Blit, 'box'>, within: Box): Blit[] {
  const { width, height } = work.from.image;
  const [[left, right], [bottom, top]] = [
    spanOf(work, 0, within.left, within.right, width),
    spanOf(work, 1, within.bottom, within.top, height),
  ];
  const hasArea = work.source[0] !== work.source[2] && work.source[1] !== work.source[3];
  return hasArea && left < right && bottom < top ? [{ ...work, box: { left, bottom, right, top } }] : [];
}

/** Copies a rectangle, pixel for pixel, to (toX, toY) of an image: whichever buffers that image holds. */
export function copyToImage(
  gl: GlProcess,
  name: string,
  to: Attachment,
  [toX, toY]: readonly number[],
  [x, y, width, height]: readonly number[],
): void {
  const { format } = to.image;
  const buffers: Blit['buffer'][] = hasDepth(format)
    ? ['depth', ...(hasStencil(format) ? (['stencil'] as const) : [])]
    : ['color'];
  const source: Corners = [x, y, x + width, y + height];
  const destination: Corners = [toX, toY, toX + width, toY + height];
  const blits: Blit[] = [];
  for (const buffer of buffers) {
    const from = readAttachment(gl, buffer);
    if (from === undefined) gl.raise(GL.INVALID_OPERATION);
    if (!from) return;
    blits.push(
      ...clippedBlit(
        { buffer, from, to, source, destination, isLinear: false },
        { left: 0, bottom: 0, right: to.image.width, top: to.image.height },
      ),
    );
  }
  if (blits.length > 0) gl.output.copy(gl.images.targetOf(name, to), blits, gl.site);
}
