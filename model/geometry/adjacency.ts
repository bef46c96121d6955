/** The vertices that a geometry shader is given for each primitive (GL 3.3, section 2.6.1 and table 2.4). */
import { GL } from '../enums/gl.js';

/** Without a geometry shader, a mode with adjacency is drawn as a plain one. */
export function plainMode(mode: number): number {
  return [GL.LINES, GL.LINE_STRIP, GL.TRIANGLES, GL.TRIANGLE_STRIP][mode - GL.LINES_ADJACENCY] ?? mode;
}

/** Whether vertex `n` of such a mode is drawn, and is not only adjacent. */
export function isDrawn(mode: number, n: number, isLast: boolean): boolean {
  if (isLast || mode === GL.LINE_STRIP_ADJACENCY) return n > 0 && !isLast;
  return mode === GL.LINES_ADJACENCY ? n % 4 === 1 || n % 4 === 2 : n % 2 === 0;
}

function ofAdjacentStrip(triangle: number, isLast: boolean): number[] {
  const at = 2 * triangle;
  const [before, after] = [triangle === 0 ? 1 : at - 2, isLast ? at + 5 : at + 6];
  return triangle % 2 === 0 ? [at, before, at + 2, after, at + 4, at + 3] : [at + 2, before, at, at + 3, at + 4, after];
}

const run = (last: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => last - count + 1 + index);

/** The primitive that vertex `n` completes, as the numbers of its vertices. None is further back than 10, but for vertex 0. */
export function completedBy(mode: number, n: number): number[] | undefined {
  const size = {
    [GL.POINTS]: 1,
    [GL.LINES]: 2,
    [GL.TRIANGLES]: 3,
    [GL.LINES_ADJACENCY]: 4,
    [GL.TRIANGLES_ADJACENCY]: 6,
  }[mode];
  if (size) return n % size === size - 1 ? run(n, size) : undefined;
  if (mode === GL.LINE_STRIP || mode === GL.LINE_LOOP) return n >= 1 ? run(n, 2) : undefined;
  if (mode === GL.LINE_STRIP_ADJACENCY) return n >= 3 ? run(n, 4) : undefined;
  // A triangle of this strip is not known until the next one is sure to come.
  if (mode === GL.TRIANGLE_STRIP_ADJACENCY)
    return n >= 7 && n % 2 === 1 ? ofAdjacentStrip((n - 7) / 2, false) : undefined;
  if (n < 2) return undefined;
  if (mode === GL.TRIANGLE_STRIP) return n % 2 === 0 ? run(n, 3) : [n - 1, n - 2, n];
  return mode === GL.TRIANGLE_FAN ? [0, n - 1, n] : undefined;
}

/** The primitive that the end of a draw of `count` vertices completes. */
export function completedAtEnd(mode: number, count: number): number[] | undefined {
  if (mode === GL.LINE_LOOP && count >= 2) return [count - 1, 0];
  return mode === GL.TRIANGLE_STRIP_ADJACENCY && count >= 6 ? ofAdjacentStrip((count >> 1) - 3, true) : undefined;
}
