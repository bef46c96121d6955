/** The recorder's plain methods for textures, targets and shaders. `methods.ts` has the rest. */
import type { GL } from '../../model/enums/gl.js';
import type { MemoryOrOffset, Numbers } from './methods.js';

/** A uniform's location, or its name. */
type UniformAt = number | string;

interface TextureMethods {
  texCoord2f(s: number, t: number): void;
  multiTexCoord2f(unit: GL, s: number, t: number): void;
  texCoordPointer(size: number, type: GL, strideBytes: number, pointer: MemoryOrOffset): void;
  activeTexture(unit: GL): void;
  clientActiveTexture(unit: GL): void;
  bindTexture(target: GL, texture: number): void;
  deleteTextures(count: number, textures: Numbers): void;
  pixelStorei(pname: GL, param: number): void;
  texImage1D(
    target: GL,
    level: number,
    internalFormat: GL,
    width: number,
    border: number,
    format: GL,
    type: GL,
    pixels: MemoryOrOffset | null,
  ): void;
  texImage2D(
    target: GL,
    level: number,
    internalFormat: GL,
    width: number,
    height: number,
    border: number,
    format: GL,
    type: GL,
    pixels: MemoryOrOffset | null,
  ): void;
  texImage3D(
    target: GL,
    level: number,
    internalFormat: GL,
    width: number,
    height: number,
    depth: number,
    border: number,
    format: GL,
    type: GL,
    pixels: MemoryOrOffset | null,
  ): void;
  texSubImage2D(
    target: GL,
    level: number,
    x: number,
    y: number,
    width: number,
    height: number,
    format: GL,
    type: GL,
    pixels: MemoryOrOffset,
  ): void;
  copyTexSubImage2D(
    target: GL,
    level: number,
    toX: number,
    toY: number,
    x: number,
    y: number,
    width: number,
    height: number,
  ): void;
  generateMipmap(target: GL): void;
  texParameteri(target: GL, pname: GL, param: number): void;
  texParameterf(target: GL, pname: GL, param: number): void;
  texParameterfv(target: GL, pname: GL, params: Numbers): void;
  texEnvi(target: GL, pname: GL, param: number | boolean): void;
  texEnvfv(target: GL, pname: GL, params: Numbers): void;
  texGeni(coordinate: GL, pname: GL, param: number): void;
  texGenfv(coordinate: GL, pname: GL, params: Numbers): void;
  polygonStipple(mask: MemoryOrOffset): void;
  rasterPos2f(x: number, y: number): void;
  rasterPos3f(x: number, y: number, z: number): void;
  windowPos2f(x: number, y: number): void;
  pixelZoom(x: number, y: number): void;
  bitmap(
    width: number,
    height: number,
    xOrigin: number,
    yOrigin: number,
    xMove: number,
    yMove: number,
    bits: MemoryOrOffset | null,
  ): void;
  drawPixels(width: number, height: number, format: GL, type: GL, pixels: MemoryOrOffset): void;
}

interface TargetMethods {
  bindFramebuffer(target: GL, framebuffer: number): void;
  bindRenderbuffer(target: GL, renderbuffer: number): void;
  renderbufferStorage(target: GL, internalFormat: GL, width: number, height: number): void;
  renderbufferStorageMultisample(target: GL, samples: number, internalFormat: GL, width: number, height: number): void;
  framebufferRenderbuffer(target: GL, attachment: GL, renderbufferTarget: GL, renderbuffer: number): void;
  framebufferTexture2D(target: GL, attachment: GL, textureTarget: GL, texture: number, level: number): void;
  drawBuffers(count: number, buffers: Numbers): void;
  readBuffer(buffer: GL): void;
  blitFramebuffer(
    srcX0: number,
    srcY0: number,
    srcX1: number,
    srcY1: number,
    dstX0: number,
    dstY0: number,
    dstX1: number,
    dstY1: number,
    mask: number,
    filter: GL,
  ): void;
}

interface ShaderMethods {
  compileShader(shader: number): void;
  attachShader(program: number, shader: number): void;
  bindAttribLocation(program: number, index: number, name: string): void;
  linkProgram(program: number): void;
  useProgram(program: number): void;
  uniform1f(where: UniformAt, x: number): void;
  uniform2f(where: UniformAt, x: number, y: number): void;
  uniform3f(where: UniformAt, x: number, y: number, z: number): void;
  uniform4f(where: UniformAt, x: number, y: number, z: number, w: number): void;
  uniform1i(where: UniformAt, x: number): void;
  uniform2i(where: UniformAt, x: number, y: number): void;
  uniform3i(where: UniformAt, x: number, y: number, z: number): void;
  uniform4i(where: UniformAt, x: number, y: number, z: number, w: number): void;
  uniform1fv(where: UniformAt, count: number, values: Numbers): void;
  uniform2fv(where: UniformAt, count: number, values: Numbers): void;
  uniform3fv(where: UniformAt, count: number, values: Numbers): void;
  uniform4fv(where: UniformAt, count: number, values: Numbers): void;
  uniformMatrix2fv(where: UniformAt, count: number, transpose: boolean, values: Numbers): void;
  uniformMatrix3fv(where: UniformAt, count: number, transpose: boolean, values: Numbers): void;
  uniformMatrix4fv(where: UniformAt, count: number, transpose: boolean, values: Numbers): void;
  uniformBlockBinding(program: number, block: number | string, binding: number): void;
  bindBufferBase(target: GL, index: number, buffer: number): void;
  vertexAttrib4f(index: number, x: number, y: number, z: number, w: number): void;
  vertexAttribDivisor(index: number, divisor: number): void;
  drawArraysInstanced(mode: GL, first: number, count: number, instances: number): void;
  drawElementsInstanced(mode: GL, count: number, type: GL, indices: MemoryOrOffset, instances: number): void;
}

export interface ObjectMethods extends TextureMethods, TargetMethods, ShaderMethods {}

// prettier-ignore
export const OBJECT_METHODS = [
  'texCoord2f', 'multiTexCoord2f', 'texCoordPointer', 'activeTexture', 'clientActiveTexture', 'bindTexture',
  'deleteTextures', 'pixelStorei', 'texImage1D', 'texImage2D', 'texImage3D', 'texSubImage2D', 'copyTexSubImage2D',
  'generateMipmap', 'texParameteri', 'texParameterf', 'texParameterfv', 'texEnvi', 'texEnvfv', 'texGeni', 'texGenfv',
  'polygonStipple', 'rasterPos2f', 'rasterPos3f', 'windowPos2f', 'pixelZoom', 'bitmap', 'drawPixels',

  'bindFramebuffer', 'bindRenderbuffer', 'renderbufferStorage', 'renderbufferStorageMultisample',
  'framebufferRenderbuffer', 'framebufferTexture2D', 'drawBuffers', 'readBuffer', 'blitFramebuffer',

  'compileShader', 'attachShader', 'bindAttribLocation', 'linkProgram', 'useProgram', 'uniform1f', 'uniform2f',
  'uniform3f', 'uniform4f', 'uniform1i', 'uniform2i', 'uniform3i', 'uniform4i', 'uniform1fv', 'uniform2fv',
  'uniform3fv', 'uniform4fv', 'uniformMatrix2fv', 'uniformMatrix3fv', 'uniformMatrix4fv', 'uniformBlockBinding',
  'bindBufferBase', 'vertexAttrib4f', 'vertexAttribDivisor', 'drawArraysInstanced', 'drawElementsInstanced',
] as const satisfies readonly (keyof ObjectMethods)[];
