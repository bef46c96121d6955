/** The calls of evaluators (GL 2.1, section 5.1). */
import { MAX_DRAW_VERTICES, MAX_EVAL_ORDER } from '../bounds.js';
import type { CallTable } from '../definition.js';
import { tooManyVertices } from '../draw/drawBuilder.js';
import { CONSTANT_AXIS, INITIAL_POINTS, evaluate, positionMap } from '../draw/evaluator.js';
import type { MapAxis } from '../state/evaluatorMap.js';
import { spendListWork } from '../draw/listExecution.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import { isNumbers, type Pointer } from '../signature.js';
import type { GridAxis } from '../state/contextState.js';
import { ordinal } from '../state/switches.js';

/** An axis of a map, with the distance between its control points in the caller's array. */
interface GivenAxis extends MapAxis {
  readonly stride: number;
}

function axis(from: number, to: number, stride: number, order: number): GivenAxis {
  return { from, to, stride: stride | 0, order: order | 0 };
}

function defineMap(gl: GlProcess, target: number, data: Pointer, u: GivenAxis, v?: GivenAxis): void {
  const kind = ordinal(target, v ? GL.MAP2_COLOR_4 : GL.MAP1_COLOR_4, INITIAL_POINTS.length);
  if (kind === undefined) return gl.rejectEnum(target);
  const size = INITIAL_POINTS[kind].length;
  const isValid = ({ from, to, stride, order }: GivenAxis): boolean =>
    from !== to && stride >= size && order >= 1 && order <= MAX_EVAL_ORDER;
  if (!isValid(u) || (v && !isValid(v))) return gl.raise(GL.INVALID_VALUE);

  const { order, stride } = v ?? { order: 1, stride: 0 };
  const needed = (u.order - 1) * u.stride + (order - 1) * stride + size;
  if (!isNumbers(data) || data.length < needed) {
    throw gl.refusal(`takes a list of ${needed} numbers in braces for these orders and strides.`);
  }
  const points = Array.from({ length: u.order * order }, (_, index) => {
    const start = Math.floor(index / order) * u.stride + (index % order) * stride;
    return data.slice(start, start + size);
  });
  gl.context.maps.set(target, { u, v: v ?? CONSTANT_AXIS, points });
}

/** The last grid point is exactly the end of the range, so that neighbouring patches meet. */
function gridPoint([segments, from, to]: GridAxis, index: number): number {
  return index === segments ? to : from + (index * (to - from)) / segments;
}

function point1({ context }: GlProcess, i: number): void {
  evaluate(context, 1, gridPoint(context.local.grid1, i), 0);
}

function point2({ context }: GlProcess, i: number, j: number): void {
  const [u, v] = context.local.grid2;
  evaluate(context, 2, gridPoint(u, i), gridPoint(v, j));
}

/** Whether a mesh of that many vertices has any to draw. One past the limit is refused. */
function startMesh(gl: GlProcess, dimensions: number, vertices: number): boolean {
  if (vertices <= 0 || !positionMap(gl.context, dimensions)) return false;
  if (vertices > MAX_DRAW_VERTICES) throw tooManyVertices(gl.locate(gl.call.position), gl.call.name);
  spendListWork(gl, vertices);
  return true;
}

function drawRow(gl: GlProcess, mode: GL, first: number, last: number, visit: (index: number) => void): void {
  gl.context.draw.begin(mode, gl.site);
  for (let index = first; index <= last; index++) visit(index);
  gl.context.draw.end();
}

function mesh1(gl: GlProcess, mode: number, i1: number, i2: number): void {
  if (!gl.accepts(mode, [GL.POINT, GL.LINE]) || !startMesh(gl, 1, i2 - i1 + 1)) return;
  drawRow(gl, mode === GL.POINT ? GL.POINTS : GL.LINE_STRIP, i1, i2, (i) => point1(gl, i));
}

function mesh2(gl: GlProcess, mode: number, i1: number, i2: number, j1: number, j2: number): void {
  if (!gl.accepts(mode, [GL.POINT, GL.LINE, GL.FILL]) || i2 < i1) return;
  if (!startMesh(gl, 2, (i2 - i1 + 1) * (j2 - j1 + 1) * (mode === GL.POINT ? 1 : 2))) return;
  if (mode === GL.POINT) {
    drawRow(gl, GL.POINTS, j1, j2, (j) => {
      for (let i = i1; i <= i2; i++) point2(gl, i, j);
    });
  } else if (mode === GL.LINE) {
    for (let j = j1; j <= j2; j++) drawRow(gl, GL.LINE_STRIP, i1, i2, (i) => point2(gl, i, j));
    for (let i = i1; i <= i2; i++) drawRow(gl, GL.LINE_STRIP, j1, j2, (j) => point2(gl, i, j));
  } else {
    for (let j = j1; j < j2; j++) {
      drawRow(gl, GL.QUAD_STRIP, i1, i2, (i) => {
        point2(gl, i, j);
        point2(gl, i, j + 1);
      });
    }
  }
}

type Axis = [from: number, to: number, stride: number, order: number];

export const EVALUATOR_CALLS: CallTable = {
  'glMap1{f,d}': {
    takes: 'target u1 u2 stride order points*',
    run: (gl, target: number, ...[u1, u2, stride, order, points]: [...Axis, Pointer]) =>
      defineMap(gl, target, points, axis(u1, u2, stride, order)),
  },
  'glMap2{f,d}': {
    takes: 'target u1 u2 ustride uorder v1 v2 vstride vorder points*',
    run(gl, target: number, ...rest: [...Axis, ...Axis, Pointer]) {
      const [u1, u2, uStride, uOrder, v1, v2, vStride, vOrder, points] = rest;
      defineMap(gl, target, points, axis(u1, u2, uStride, uOrder), axis(v1, v2, vStride, vOrder));
    },
  },
  'glMapGrid1{f,d}': {
    takes: 'un u1 u2',
    run(gl, un: number, u1: number, u2: number) {
      if ((un | 0) < 1) gl.raise(GL.INVALID_VALUE);
      else gl.context.local.grid1 = [un | 0, u1, u2];
    },
  },
  'glMapGrid2{f,d}': {
    takes: 'un u1 u2 vn v1 v2',
    run(gl, ...[un, u1, u2, vn, v1, v2]: number[]) {
      if ((un | 0) < 1 || (vn | 0) < 1) return gl.raise(GL.INVALID_VALUE);
      gl.context.local.grid2 = [
        [un | 0, u1, u2],
        [vn | 0, v1, v2],
      ];
    },
  },
  'glEvalCoord1{f,d}': { takes: 'u', inside: true, run: (gl, u: number) => evaluate(gl.context, 1, u, 0) },
  'glEvalCoord1{f,d}v': { takes: 'u[1]', inside: true, run: (gl, [u]: number[]) => evaluate(gl.context, 1, u, 0) },
  'glEvalCoord2{f,d}': { takes: 'u v', inside: true, run: (gl, u: number, v: number) => evaluate(gl.context, 2, u, v) },
  'glEvalCoord2{f,d}v': { takes: 'u[2]', inside: true, run: (gl, [u, v]: number[]) => evaluate(gl.context, 2, u, v) },
  glEvalPoint1: { takes: 'i', inside: true, run: (gl, i: number) => point1(gl, i | 0) },
  glEvalPoint2: { takes: 'i j', inside: true, run: (gl, i: number, j: number) => point2(gl, i | 0, j | 0) },
  glEvalMesh1: {
    takes: 'mode i1 i2',
    run: (gl, mode: number, i1: number, i2: number) => mesh1(gl, mode, i1 | 0, i2 | 0),
  },
  glEvalMesh2: {
    takes: 'mode i1 i2 j1 j2',
    run: (gl, ...[mode, i1, i2, j1, j2]: number[]) => mesh2(gl, mode, i1 | 0, i2 | 0, j1 | 0, j2 | 0),
  },
};
