/** Queries (GL 2.1, section 6.1). Answers come from the model's state, never from what a capture recorded. */
import { CLIP_PLANE_COUNT, LIGHT_COUNT } from '../../model/state.js';
import type { CallTable, Definition, Variant } from '../definition.js';
import { classicName, laterName } from '../../model/enums/names.js';
import { GL } from '../../model/enums/gl.js';
import { FIRST_EXTENSION_ENUM } from '../../model/enums/later.js';
import type { GlProcess } from '../glProcess.js';
import { settleColorMaterial } from '../state/colorMaterial.js';
import { materialValue } from '../state/materials.js';
import { NORMALIZED_STATE, readEnabled, readState } from '../state/readState.js';
import { ordinal } from '../state/switches.js';
import { boundBuffer } from './buffers.js';
import { LIGHT_FIELDS } from './lighting.js';

/** Converts one number of an answer to the type asked for. `normalized` is true of colours, normals and depths. */
type Conversion = (value: number, normalized: boolean) => number;

/** Adding 0 turns −0 into 0. */
const toReal: Conversion = (value) => value + 0;
const toBoolean: Conversion = (value) => (value === 0 ? 0 : 1);

/** Rounds to nearest, and gives the nearest integer that fits (section 6.1.2). */
const toInteger: Conversion = (value, normalized) => {
  const scaled = normalized ? ((2 ** 32 - 1) * value - 1) / 2 : value;
  return Math.min(Math.max(Math.round(scaled), -(2 ** 31)), 2 ** 31 - 1) | 0;
};

function conversionOf({ type }: Variant): Conversion {
  return type.convert(0.5) === 0 ? toInteger : toReal;
}

/** Whether a name that we do not model could be state in a real GL. GL 1.0 keeps all of its state in one range. */
function mayBeState(gl: GlProcess, pname: number): boolean {
  if (pname < FIRST_EXTENSION_ENUM)
    return pname >= GL.CURRENT_COLOR && pname <= GL.SELECTION_BUFFER_SIZE && classicName(pname) !== undefined;
  return gl.call.recorded || (classicName(pname) ?? laterName(pname)) !== undefined;
}

/** Real state that is not modelled gets an empty answer. */
function get(convert: Conversion): Definition {
  return {
    takes: 'pname params?',
    immediate: true,
    run(gl, pname: number) {
      const value = readState(gl, pname);
      if (!value && !mayBeState(gl, pname)) return gl.raise(GL.INVALID_ENUM);
      const normalized = NORMALIZED_STATE.includes(pname);
      gl.answer(value?.map((item) => convert(item, normalized)) ?? [], pname);
    },
  };
}

/** A query that returns its answer. When it fails, that is 0 (section 2.5). */
function returning(takes: string, ask: (gl: GlProcess, name: number) => number | boolean, named = false): Definition {
  return {
    takes,
    immediate: true,
    inside: true,
    run(gl, name: number) {
      const { open } = gl.context.draw;
      if (open) gl.raise(GL.INVALID_OPERATION);
      gl.answer([open ? 0 : Number(ask(gl, name))], named ? name : undefined);
    },
  };
}

function isEnabled(gl: GlProcess, capability: number): boolean {
  const enabled = readEnabled(gl.context, capability);
  if (enabled === undefined && !gl.isForeignEnum(capability)) gl.raise(GL.INVALID_ENUM);
  return enabled ?? false;
}

function takeError({ context }: GlProcess): GL {
  const { error } = context;
  context.error = GL.NO_ERROR;
  return error;
}

function getLight(gl: GlProcess, convert: Conversion, light: number, pname: number): void {
  const index = ordinal(light, GL.LIGHT0, LIGHT_COUNT);
  const field = LIGHT_FIELDS.get(pname);
  if (index === undefined || !field) return gl.raise(GL.INVALID_ENUM);
  const value = [gl.state.geometry.lights[index][field]].flat();
  gl.answer(
    value.map((item) => convert(item, pname <= GL.SPECULAR)),
    pname,
  );
}

function getMaterial(gl: GlProcess, convert: Conversion, face: number, pname: number): void {
  if (!gl.accepts(face, [GL.FRONT, GL.BACK])) return;
  settleColorMaterial(gl.context);
  const { frontMaterial, backMaterial } = gl.state.geometry;
  const value =
    pname === GL.COLOR_INDEXES ? [] : materialValue(face === GL.FRONT ? frontMaterial : backMaterial, pname);
  if (!value) return gl.raise(GL.INVALID_ENUM);
  gl.answer(
    value.map((item) => convert(item, pname !== GL.SHININESS)),
    pname,
  );
}

export const QUERY_CALLS: CallTable = {
  glGetBooleanv: get(toBoolean),
  glGetIntegerv: get(toInteger),
  'glGet{Float,Double}v': get(toReal),
  glGetError: returning('', takeError),
  glIsEnabled: returning('cap', isEnabled, true),
  glIsList: returning('list', ({ context }, name) => context.shared.lists.has(name)),
  glIsBuffer: returning('buffer', ({ context }, name) => context.shared.buffers.has(name)),
  glIsVertexArray: returning('array', ({ context }, name) => name !== 0 && context.vertexArrayObjects.has(name)),
  'glGetLight{f,i}v': (variant) => ({
    takes: 'light pname params?',
    immediate: true,
    run: (gl, light: number, pname: number) => getLight(gl, conversionOf(variant), light, pname),
  }),
  'glGetMaterial{f,i}v': (variant) => ({
    takes: 'face pname params?',
    immediate: true,
    run: (gl, face: number, pname: number) => getMaterial(gl, conversionOf(variant), face, pname),
  }),
  glGetClipPlane: {
    takes: 'plane equation?',
    immediate: true,
    run(gl, plane: number) {
      const index = ordinal(plane, GL.CLIP_PLANE0, CLIP_PLANE_COUNT);
      if (index === undefined) return gl.raise(GL.INVALID_ENUM);
      gl.answer(
        gl.state.geometry.clipPlanes[index].map((item) => toReal(item, false)),
        plane,
      );
    },
  },
  glGetBufferParameteriv: {
    takes: 'target pname params?',
    immediate: true,
    run(gl, target: number, pname: number) {
      const buffer = boundBuffer(gl, target);
      if (!buffer) return;
      if (pname === GL.BUFFER_SIZE) gl.answer([buffer.sizeBytes], pname);
      else if (pname === GL.BUFFER_USAGE) gl.answer([buffer.usage], pname);
      else if (pname === GL.BUFFER_MAPPED) gl.answer([buffer.mapping ? 1 : 0], pname);
      else if (pname === GL.BUFFER_ACCESS || gl.isForeignEnum(pname)) gl.answer([], pname);
      else gl.raise(GL.INVALID_ENUM);
    },
  },
};
