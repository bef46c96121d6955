/**
 * The recorder's methods that only pass their arguments on. Each is the C function of the same name, less its `gl`.
 * The interfaces give the types, and `PLAIN_METHODS` makes the methods.
 */
import type { GL } from '../../model/enums/gl.js';

/** A C array of numbers: a plain array or a typed one. It is copied. */
export type Numbers = ArrayLike<number>;
/** Memory that GL reads as bytes, in the type that the call states. */
export type Memory = ArrayBufferView;
/** The program's own memory, or an offset in bytes into the bound buffer object. */
export type MemoryOrOffset = Memory | number;

export interface VertexMethods {
  begin(mode: GL): void;
  end(): void;
  vertex2f(x: number, y: number): void;
  vertex2d(x: number, y: number): void;
  vertex2i(x: number, y: number): void;
  vertex3f(x: number, y: number, z: number): void;
  vertex3d(x: number, y: number, z: number): void;
  vertex3i(x: number, y: number, z: number): void;
  vertex4f(x: number, y: number, z: number, w: number): void;
  vertex2fv(v: Numbers): void;
  vertex3fv(v: Numbers): void;
  vertex4fv(v: Numbers): void;
  color3f(red: number, green: number, blue: number): void;
  color4f(red: number, green: number, blue: number, alpha: number): void;
  color3ub(red: number, green: number, blue: number): void;
  color4ub(red: number, green: number, blue: number, alpha: number): void;
  color3fv(v: Numbers): void;
  color4fv(v: Numbers): void;
  secondaryColor3f(red: number, green: number, blue: number): void;
  normal3f(x: number, y: number, z: number): void;
  normal3fv(v: Numbers): void;
  fogCoordf(coord: number): void;
  edgeFlag(flag: boolean): void;
  rectf(x1: number, y1: number, x2: number, y2: number): void;
}

export interface TransformMethods {
  matrixMode(mode: GL): void;
  pushMatrix(): void;
  popMatrix(): void;
  loadIdentity(): void;
  loadMatrixf(m: Numbers): void;
  multMatrixf(m: Numbers): void;
  loadTransposeMatrixf(m: Numbers): void;
  multTransposeMatrixf(m: Numbers): void;
  translatef(x: number, y: number, z: number): void;
  scalef(x: number, y: number, z: number): void;
  rotatef(degrees: number, x: number, y: number, z: number): void;
  ortho(left: number, right: number, bottom: number, top: number, near: number, far: number): void;
  frustum(left: number, right: number, bottom: number, top: number, near: number, far: number): void;
  viewport(x: number, y: number, width: number, height: number): void;
  depthRange(near: number, far: number): void;
  clipPlane(plane: GL, equation: Numbers): void;
}

export interface StateMethods {
  enable(capability: GL): void;
  disable(capability: GL): void;
  pushAttrib(mask: number): void;
  popAttrib(): void;
  pointSize(size: number): void;
  pointParameterf(pname: GL, param: number): void;
  pointParameteri(pname: GL, param: number): void;
  pointParameterfv(pname: GL, params: Numbers): void;
  lineWidth(width: number): void;
  lineStipple(factor: number, pattern: number): void;
  sampleCoverage(value: number, invert: boolean): void;
  shadeModel(mode: GL): void;
  cullFace(face: GL): void;
  frontFace(mode: GL): void;
  polygonMode(face: GL, mode: GL): void;
  polygonOffset(factor: number, units: number): void;
  lightf(light: GL, pname: GL, param: number): void;
  lightfv(light: GL, pname: GL, params: Numbers): void;
  lightModeli(pname: GL, param: number | boolean): void;
  lightModelfv(pname: GL, params: Numbers): void;
  materialf(face: GL, pname: GL, param: number): void;
  materialfv(face: GL, pname: GL, params: Numbers): void;
  colorMaterial(face: GL, mode: GL): void;
  fogf(pname: GL, param: number): void;
  fogi(pname: GL, param: number): void;
  fogfv(pname: GL, params: Numbers): void;
}

export interface FragmentMethods {
  scissor(x: number, y: number, width: number, height: number): void;
  alphaFunc(func: GL, ref: number): void;
  stencilFunc(func: GL, ref: number, mask: number): void;
  stencilFuncSeparate(face: GL, func: GL, ref: number, mask: number): void;
  stencilOp(fail: GL, depthFail: GL, depthPass: GL): void;
  stencilOpSeparate(face: GL, fail: GL, depthFail: GL, depthPass: GL): void;
  stencilMask(mask: number): void;
  stencilMaskSeparate(face: GL, mask: number): void;
  depthFunc(func: GL): void;
  depthMask(flag: boolean): void;
  blendFunc(source: GL, destination: GL): void;
  blendFuncSeparate(sourceRgb: GL, destinationRgb: GL, sourceAlpha: GL, destinationAlpha: GL): void;
  blendEquation(mode: GL): void;
  blendEquationSeparate(modeRgb: GL, modeAlpha: GL): void;
  blendColor(red: number, green: number, blue: number, alpha: number): void;
  logicOp(opcode: GL): void;
  colorMask(red: boolean, green: boolean, blue: boolean, alpha: boolean): void;
  drawBuffer(buffer: GL): void;
  clearColor(red: number, green: number, blue: number, alpha: number): void;
  clearDepth(depth: number): void;
  clearStencil(value: number): void;
  clear(mask: number): void;
}

export interface ListMethods {
  newList(list: number, mode: GL): void;
  endList(): void;
  callList(list: number): void;
  callLists(count: number, type: GL, lists: Numbers): void;
  listBase(base: number): void;
  deleteLists(list: number, range: number): void;
}

/** As in C, a pointer call only says where the memory is: a draw reads what it holds by then. */
export interface ArrayMethods {
  enableClientState(array: GL): void;
  disableClientState(array: GL): void;
  pushClientAttrib(mask: number): void;
  popClientAttrib(): void;
  vertexPointer(size: number, type: GL, strideBytes: number, pointer: MemoryOrOffset): void;
  colorPointer(size: number, type: GL, strideBytes: number, pointer: MemoryOrOffset): void;
  secondaryColorPointer(size: number, type: GL, strideBytes: number, pointer: MemoryOrOffset): void;
  normalPointer(type: GL, strideBytes: number, pointer: MemoryOrOffset): void;
  fogCoordPointer(type: GL, strideBytes: number, pointer: MemoryOrOffset): void;
  edgeFlagPointer(strideBytes: number, pointer: MemoryOrOffset): void;
  interleavedArrays(format: GL, strideBytes: number, pointer: MemoryOrOffset): void;
  enableVertexAttribArray(index: number): void;
  disableVertexAttribArray(index: number): void;
  vertexAttribPointer(
    index: number,
    size: number,
    type: GL,
    normalized: boolean,
    strideBytes: number,
    pointer: MemoryOrOffset,
  ): void;
  arrayElement(index: number): void;
  drawArrays(mode: GL, first: number, count: number): void;
  drawElements(mode: GL, count: number, type: GL, indices: MemoryOrOffset): void;
  drawRangeElements(mode: GL, start: number, end: number, count: number, type: GL, indices: MemoryOrOffset): void;
  multiDrawArrays(mode: GL, firsts: Numbers, counts: Numbers, drawCount: number): void;
  multiDrawElements(mode: GL, counts: Numbers, type: GL, indices: readonly MemoryOrOffset[], drawCount: number): void;
  bindBuffer(target: GL, buffer: number): void;
  bufferData(target: GL, sizeBytes: number, data: Memory | null, usage: GL): void;
  bufferSubData(target: GL, offsetBytes: number, sizeBytes: number, data: Memory): void;
  deleteBuffers(count: number, buffers: Numbers): void;
  bindVertexArray(array: number): void;
  deleteVertexArrays(count: number, arrays: Numbers): void;
}

export interface EvaluatorMethods {
  map1f(target: GL, u1: number, u2: number, stride: number, order: number, points: Numbers): void;
  map2f(
    target: GL,
    u1: number,
    u2: number,
    uStride: number,
    uOrder: number,
    v1: number,
    v2: number,
    vStride: number,
    vOrder: number,
    points: Numbers,
  ): void;
  mapGrid1f(segments: number, u1: number, u2: number): void;
  mapGrid2f(uSegments: number, u1: number, u2: number, vSegments: number, v1: number, v2: number): void;
  evalCoord1f(u: number): void;
  evalCoord2f(u: number, v: number): void;
  evalPoint1(i: number): void;
  evalPoint2(i: number, j: number): void;
  evalMesh1(mode: GL, i1: number, i2: number): void;
  evalMesh2(mode: GL, i1: number, i2: number, j1: number, j2: number): void;
}

export interface PlainMethods
  extends VertexMethods, TransformMethods, StateMethods, FragmentMethods, ListMethods, ArrayMethods, EvaluatorMethods {}

/** Every method of `PlainMethods`. The recorder does not compile if one is missing. */
// prettier-ignore
export const PLAIN_METHODS = [
  'begin', 'end', 'vertex2f', 'vertex2d', 'vertex2i', 'vertex3f', 'vertex3d', 'vertex3i', 'vertex4f', 'vertex2fv',
  'vertex3fv', 'vertex4fv', 'color3f', 'color4f', 'color3ub', 'color4ub', 'color3fv', 'color4fv', 'secondaryColor3f',
  'normal3f', 'normal3fv', 'fogCoordf', 'edgeFlag', 'rectf',

  'matrixMode', 'pushMatrix', 'popMatrix', 'loadIdentity', 'loadMatrixf', 'multMatrixf', 'loadTransposeMatrixf',
  'multTransposeMatrixf', 'translatef', 'scalef', 'rotatef', 'ortho', 'frustum', 'viewport', 'depthRange', 'clipPlane',

  'enable', 'disable', 'pushAttrib', 'popAttrib', 'pointSize', 'pointParameterf', 'pointParameteri',
  'pointParameterfv', 'lineWidth', 'lineStipple', 'sampleCoverage', 'shadeModel', 'cullFace', 'frontFace',
  'polygonMode', 'polygonOffset', 'lightf', 'lightfv', 'lightModeli', 'lightModelfv', 'materialf', 'materialfv',
  'colorMaterial', 'fogf', 'fogi', 'fogfv',

  'scissor', 'alphaFunc', 'stencilFunc', 'stencilFuncSeparate', 'stencilOp', 'stencilOpSeparate', 'stencilMask',
  'stencilMaskSeparate', 'depthFunc', 'depthMask', 'blendFunc', 'blendFuncSeparate', 'blendEquation',
  'blendEquationSeparate', 'blendColor', 'logicOp', 'colorMask', 'drawBuffer', 'clearColor', 'clearDepth',
  'clearStencil', 'clear',

  'newList', 'endList', 'callList', 'callLists', 'listBase', 'deleteLists',

  'enableClientState', 'disableClientState', 'pushClientAttrib', 'popClientAttrib', 'vertexPointer', 'colorPointer',
  'secondaryColorPointer', 'normalPointer', 'fogCoordPointer', 'edgeFlagPointer', 'interleavedArrays',
  'enableVertexAttribArray', 'disableVertexAttribArray', 'vertexAttribPointer', 'arrayElement', 'drawArrays',
  'drawElements', 'drawRangeElements', 'multiDrawArrays', 'multiDrawElements', 'bindBuffer', 'bufferData',
  'bufferSubData', 'deleteBuffers', 'bindVertexArray', 'deleteVertexArrays',

  'map1f', 'map2f', 'mapGrid1f', 'mapGrid2f', 'evalCoord1f', 'evalCoord2f', 'evalPoint1', 'evalPoint2', 'evalMesh1',
  'evalMesh2',
] as const satisfies readonly (keyof PlainMethods)[];
