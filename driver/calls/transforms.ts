/** Matrices, the viewport and clip planes (GL 2.1, sections 2.11 and 2.12), and GLU's cameras for scripts. */
import { saturate } from '../../model/clamp.js';
import { CLIP_PLANE_COUNT } from '../../model/state.js';
import { MAX_SIDE } from '../../model/surface.js';
import type { CallTable } from '../definition.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import * as matrix from '../state/matrix.js';
import { ordinal } from '../state/switches.js';

const MATRIX_MODES = [GL.MODELVIEW, GL.PROJECTION, GL.TEXTURE, GL.COLOR];

function multiply(gl: GlProcess, elements: matrix.Elements): void {
  gl.context.matrixStack().multiply(elements);
}

function ortho(gl: GlProcess, l: number, r: number, b: number, t: number, n: number, f: number): void {
  if (l === r || b === t || n === f) gl.raise(GL.INVALID_VALUE);
  else multiply(gl, matrix.orthographic(l, r, b, t, n, f));
}

export const TRANSFORM_CALLS: CallTable = {
  glMatrixMode: {
    takes: 'mode',
    run(gl, mode: number) {
      if (gl.accepts(mode, MATRIX_MODES)) gl.context.local.matrixMode = mode;
    },
  },
  glPushMatrix: {
    takes: '',
    run(gl) {
      if (!gl.context.matrixStack().push()) gl.raise(GL.STACK_OVERFLOW);
    },
  },
  glPopMatrix: {
    takes: '',
    run(gl) {
      if (!gl.context.matrixStack().pop()) gl.raise(GL.STACK_UNDERFLOW);
    },
  },
  glLoadIdentity: { takes: '', run: (gl) => gl.context.matrixStack().load(matrix.IDENTITY) },
  'glLoadMatrix{f,d}': { takes: 'm[16]', run: (gl, m: number[]) => gl.context.matrixStack().load(m.slice(0, 16)) },
  'glLoadTransposeMatrix{f,d}': {
    takes: 'm[16]',
    run: (gl, m: number[]) => gl.context.matrixStack().load(matrix.transposed(m)),
  },
  'glMultMatrix{f,d}': { takes: 'm[16]', run: multiply },
  'glMultTransposeMatrix{f,d}': { takes: 'm[16]', run: (gl, m: number[]) => multiply(gl, matrix.transposed(m)) },
  'glTranslate{f,d}': {
    takes: 'x y z',
    run: (gl, x: number, y: number, z: number) => multiply(gl, matrix.translation(x, y, z)),
  },
  'glScale{f,d}': {
    takes: 'x y z',
    run: (gl, x: number, y: number, z: number) => multiply(gl, matrix.scaling(x, y, z)),
  },
  'glRotate{f,d}': {
    takes: 'angle x y z',
    run: (gl, angle: number, x: number, y: number, z: number) => multiply(gl, matrix.rotation(angle, x, y, z)),
  },
  'glOrtho{,f}': { takes: 'left right bottom top near far', run: ortho },
  'glFrustum{,f}': {
    takes: 'left right bottom top near far',
    run(gl, l: number, r: number, b: number, t: number, n: number, f: number) {
      if (n <= 0 || f <= 0 || l === r || b === t || n === f) gl.raise(GL.INVALID_VALUE);
      else multiply(gl, matrix.frustum(l, r, b, t, n, f));
    },
  },
  gluOrtho2D: {
    takes: 'left right bottom top',
    run: (gl, l: number, r: number, b: number, t: number) => ortho(gl, l, r, b, t, -1, 1),
  },
  gluPerspective: {
    takes: 'fovy aspect near far',
    run(gl, fovy: number, aspect: number, n: number, f: number) {
      const c = 1 / Math.tan((fovy * Math.PI) / 360);
      // GLU passes over a view with no extent, and raises no error.
      if (n === f || aspect === 0 || fovy === 0) return;
      multiply(gl, [c / aspect, 0, 0, 0, 0, c, 0, 0, 0, 0, (f + n) / (n - f), -1, 0, 0, (2 * f * n) / (n - f), 0]);
    },
  },
  gluLookAt: {
    takes: 'eyeX eyeY eyeZ centerX centerY centerZ upX upY upZ',
    run(gl, ...[x, y, z, centerX, centerY, centerZ, upX, upY, upZ]: number[]) {
      multiply(gl, matrix.facing([centerX - x, centerY - y, centerZ - z], [upX, upY, upZ]));
      multiply(gl, matrix.translation(-x, -y, -z));
    },
  },
  gluPickMatrix: {
    takes: 'x y width height viewport[4]',
    run(gl, x: number, y: number, width: number, height: number, [left, bottom, across, up]: number[]) {
      // The region around (x, y) comes to fill the viewport. GLU passes over an empty one.
      if (!(width > 0 && height > 0)) return;
      const [shiftX, shiftY] = [(across - 2 * (x - left)) / width, (up - 2 * (y - bottom)) / height];
      multiply(gl, [across / width, 0, 0, 0, 0, up / height, 0, 0, 0, 0, 1, 0, shiftX, shiftY, 0, 1]);
    },
  },
  glViewport: {
    takes: 'x y width height',
    run(gl, x: number, y: number, width: number, height: number) {
      if (width < 0 || height < 0) return gl.raise(GL.INVALID_VALUE);
      gl.state.setGeometry('viewport', [x | 0, y | 0, Math.min(width, MAX_SIDE) | 0, Math.min(height, MAX_SIDE) | 0]);
    },
  },
  'glDepthRange{,f}': {
    takes: 'near far',
    run: (gl, near: number, far: number) => gl.state.setGeometry('depthRange', [saturate(near), saturate(far)]),
  },
  'glClipPlane{,f}': {
    takes: 'plane equation[4]',
    run(gl, plane: number, equation: number[]) {
      const { state } = gl;
      const index = ordinal(plane, GL.CLIP_PLANE0, CLIP_PLANE_COUNT);
      // Drivers have eight planes. The draws that use the last two are counted.
      if (gl.call.recorded && (plane === GL.CLIP_DISTANCE6 || plane === GL.CLIP_DISTANCE7)) return;
      if (index === undefined) return gl.raise(GL.INVALID_ENUM);
      const inEyeSpace = matrix.transformPlane(state.modelview.share(), equation);
      state.setGeometry('clipPlanes', state.geometry.clipPlanes.with(index, inEyeSpace));
    },
  },
};
