import type { GL } from '../model/enums/gl.js';
import { CallRecorder, type Argument, type RecorderOptions } from './recorder/callRecorder.js';
import { PLAIN_METHODS, type PlainMethods } from './recorder/methods.js';
import { OBJECT_METHODS, type ObjectMethods } from './recorder/objectMethods.js';

export type { Argument, RecorderOptions };
export type { Memory, MemoryOrOffset, Numbers } from './recorder/methods.js';

type PlainRecorder = CallRecorder &
  Pick<PlainMethods, (typeof PLAIN_METHODS)[number]> &
  Pick<ObjectMethods, (typeof OBJECT_METHODS)[number]>;

/** `CallRecorder` with a method for each name in `PLAIN_METHODS`. */
function withPlainMethods(): new (options: RecorderOptions) => PlainRecorder {
  class WithMethods extends CallRecorder {}
  for (const method of [...PLAIN_METHODS, ...OBJECT_METHODS]) {
    const name = `gl${method[0].toUpperCase()}${method.slice(1)}`;
    const value = function (this: CallRecorder, ...args: Argument[]): void {
      this.call(name, ...args);
    };
    Object.defineProperty(WithMethods.prototype, method, { value, writable: true, configurable: true });
  }
  return WithMethods as new (options: RecorderOptions) => PlainRecorder;
}

/**
 * A GL context to program in TypeScript. It answers queries at once, and is a workload that can then be simulated
 * any number of times, on any architecture.
 *
 * ```ts
 * const gl = new Recorder({ capabilities: arch });
 * gl.pointSize(3);
 * gl.begin(GL.POINTS);
 * gl.vertex(0, 0);
 * gl.end();
 * gl.getFloatv(GL.POINT_SIZE); // [3]
 * gl.swapBuffers();
 * ```
 *
 * A method is the C function less its `gl` or `glu`, with the same arguments, except that outputs are returned. The
 * commonest calls also come without a type suffix, and `call` takes every other spelling. Numbers keep double
 * precision until they are part of a vertex. As in C, a GL error throws nothing: see `getError` and `log`.
 */
export class Recorder extends /* @__PURE__ */ withPlainMethods() implements PlainMethods, ObjectMethods {
  vertex(x: number, y: number, z = 0, w = 1): void {
    this.call('glVertex4d', x, y, z, w);
  }

  color(red: number, green: number, blue: number, alpha = 1): void {
    this.call('glColor4d', red, green, blue, alpha);
  }

  normal(x: number, y: number, z: number): void {
    this.call('glNormal3d', x, y, z);
  }

  translate(x: number, y: number, z = 0): void {
    this.call('glTranslated', x, y, z);
  }

  scale(x: number, y: number, z = 1): void {
    this.call('glScaled', x, y, z);
  }

  rotate(degrees: number, x: number, y: number, z: number): void {
    this.call('glRotated', degrees, x, y, z);
  }

  ortho2D(left: number, right: number, bottom: number, top: number): void {
    this.call('gluOrtho2D', left, right, bottom, top);
  }

  perspective(fovyDegrees: number, aspect: number, near: number, far: number): void {
    this.call('gluPerspective', fovyDegrees, aspect, near, far);
  }

  lookAt(
    eyeX: number,
    eyeY: number,
    eyeZ: number,
    centerX: number,
    centerY: number,
    centerZ: number,
    upX: number,
    upY: number,
    upZ: number,
  ): void {
    this.call('gluLookAt', eyeX, eyeY, eyeZ, centerX, centerY, centerZ, upX, upY, upZ);
  }

  /** Ends the frame. */
  swapBuffers(): void {
    this.call('SwapBuffers');
  }

  /** The first of `range` unused list names. */
  genLists(range: number): number {
    return this.call('glGenLists', range)[0] ?? 0;
  }

  genBuffers(count: number): number[] {
    return this.call('glGenBuffers', count);
  }

  genVertexArrays(count: number): number[] {
    return this.call('glGenVertexArrays', count);
  }

  genTextures(count: number): number[] {
    return this.call('glGenTextures', count);
  }

  genFramebuffers(count: number): number[] {
    return this.call('glGenFramebuffers', count);
  }

  genRenderbuffers(count: number): number[] {
    return this.call('glGenRenderbuffers', count);
  }

  checkFramebufferStatus(target: GL): GL {
    return this.call('glCheckFramebufferStatus', target)[0];
  }

  createShader(type: GL): number {
    return this.call('glCreateShader', type)[0] ?? 0;
  }

  createProgram(): number {
    return this.call('glCreateProgram')[0];
  }

  shaderSource(shader: number, ...texts: string[]): void {
    this.call('glShaderSource', shader, texts.length, texts, null);
  }

  getAttribLocation(program: number, name: string): number {
    return this.call('glGetAttribLocation', program, name)[0];
  }

  getUniformLocation(program: number, name: string): number {
    return this.call('glGetUniformLocation', program, name)[0];
  }

  /** This and the other `get` methods return an empty list after a GL error, and for state that is not modelled. */
  getFloatv(pname: GL): number[] {
    return this.call('glGetFloatv', pname);
  }

  getDoublev(pname: GL): number[] {
    return this.call('glGetDoublev', pname);
  }

  getIntegerv(pname: GL): number[] {
    return this.call('glGetIntegerv', pname);
  }

  getBooleanv(pname: GL): boolean[] {
    return this.call('glGetBooleanv', pname).map(Boolean);
  }

  getLightfv(light: GL, pname: GL): number[] {
    return this.call('glGetLightfv', light, pname);
  }

  getMaterialfv(face: GL, pname: GL): number[] {
    return this.call('glGetMaterialfv', face, pname);
  }

  getClipPlane(plane: GL): number[] {
    return this.call('glGetClipPlane', plane);
  }

  getBufferParameteriv(target: GL, pname: GL): number[] {
    return this.call('glGetBufferParameteriv', target, pname);
  }

  /** The first error since the last time, or `GL.NO_ERROR`. */
  getError(): GL {
    return this.call('glGetError')[0];
  }

  isEnabled(capability: GL): boolean {
    return this.call('glIsEnabled', capability)[0] === 1;
  }

  isList(list: number): boolean {
    return this.call('glIsList', list)[0] === 1;
  }

  isBuffer(buffer: number): boolean {
    return this.call('glIsBuffer', buffer)[0] === 1;
  }
}
