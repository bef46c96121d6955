/** Shaders and programs, in their core and ARB spellings (GL 3.3, section 2.11). */
import { GL } from '../../model/enums/gl.js';
import { locateAttributes } from '../../model/shader/compile.js';
import { ShaderFault, ShaderLimit } from '../../model/shader/faults.js';
import { parse } from '../../model/shader/parse/statements.js';
import { MAX_COLOR_ATTACHMENTS, MAX_VERTEX_ATTRIBS } from '../bounds.js';
import type { Value } from '../call.js';
import type { CallTable, Definition, Handler } from '../definition.js';
import type { GlProcess } from '../glProcess.js';
import { ProgramObject, ShaderObject } from '../program/programObject.js';
import { isNumbers } from '../signature.js';
import { ordinal } from '../state/switches.js';

const STAGES: Readonly<Record<number, ShaderObject['stage']>> = {
  [GL.VERTEX_SHADER]: 'vertex',
  [GL.GEOMETRY_SHADER]: 'geometry',
  [GL.FRAGMENT_SHADER]: 'fragment',
  [GL.TESS_CONTROL_SHADER]: 'tessellation',
  [GL.TESS_EVALUATION_SHADER]: 'tessellation',
  [GL.COMPUTE_SHADER]: 'compute',
};

/** A capture goes on with the names that its driver gave out. A script's count from 1. */
function create(gl: GlProcess, make: (name: number) => ShaderObject | ProgramObject): void {
  const { shared } = gl.context;
  const name = typeof gl.call.result === 'number' ? gl.call.result : shared.lastProgramName + 1;
  shared.lastProgramName = Math.max(shared.lastProgramName, name);
  shared.programs.set(name, make(name));
  gl.result = [name];
}

function named<T>(gl: GlProcess, name: Value, kind: new (...args: never[]) => T): T | undefined {
  const object = gl.context.shared.programs.get(name as number);
  return object instanceof kind ? object : void gl.raise(object ? GL.INVALID_OPERATION : GL.INVALID_VALUE);
}

export const programNamed = (gl: GlProcess, name: Value): ProgramObject | undefined => named(gl, name, ProgramObject);

export function textOf(gl: GlProcess, value: Value): string {
  if (typeof value === 'string') return value;
  if (value instanceof Uint8Array) return new TextDecoder().decode(value);
  throw gl.refusal('takes text in double quotes.');
}

function shaderSource(gl: GlProcess, name: number, count: number, strings: Value, lengths: Value = null): void {
  const shader = named(gl, name, ShaderObject);
  const parts = (Array.isArray(strings) ? (strings as Value[]) : [strings])
    .slice(0, Math.max(count, 0))
    .map((part) => textOf(gl, part ?? ''));
  // A tracer has already cut each string to its length.
  const lengthOf = (index: number): number =>
    isNumbers(lengths) && !gl.call.recorded && lengths[index] >= 0 ? lengths[index] : Infinity;
  if (shader) shader.source = parts.map((part, index) => part.slice(0, lengthOf(index)).replace(/\0[^]*/, '')).join('');
}

/** Runs part of the compiler for the sake of a query. Nothing if the shader is at fault. */
function attempt<T>(gl: GlProcess, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ShaderFault) return undefined;
    throw error instanceof ShaderLimit ? gl.refusal(`is about a shader that ${error.message}.`) : error;
  }
}

/** A capture's answer says what its driver did. A script is told what our compiler makes of the text. */
function status(gl: GlProcess, name: number, pname: number, answer: Value = null): void {
  const object = gl.context.shared.programs.get(name);
  const isAsked = pname === (object instanceof ShaderObject ? GL.COMPILE_STATUS : GL.LINK_STATUS);
  if (!object || !isAsked) return;
  if (gl.call.recorded) {
    if (!isNumbers(answer) || answer[0] !== 0) return;
    if (object instanceof ShaderObject) object.compiled = undefined;
    else object.failLink();
  } else if (object instanceof ShaderObject) {
    gl.result = [Number(object.compiled !== undefined && attempt(gl, () => parse(object.compiled!)) !== undefined)];
  } else
    gl.result = [Number(object.isLinked && !(attempt(gl, () => object.executable!.compile()) instanceof ShaderFault))];
}

function useProgram(gl: GlProcess, name: Value): void {
  const program = name ? programNamed(gl, name) : undefined;
  if (program && !program.isLinked) gl.raise(GL.INVALID_OPERATION);
  else if (program || !name) gl.context.program = program;
}

function attributeLocation(gl: GlProcess, name: number, given: Value): void {
  const [executable, attribute, { result }] = [programNamed(gl, name)?.executable, textOf(gl, given), gl.call];
  if (typeof result !== 'number')
    gl.result = [(executable && attempt(gl, () => locateAttributes(executable.source).get(attribute))) ?? -1];
  else if (result >= 0) executable?.placeAttribute(attribute, result);
}

/** A script's locations and block indices count from 0, in the order in which it asks for them. */
function locate(gl: GlProcess, name: number, given: Value, table: 'locations' | 'blockNames'): void {
  const [known, wanted, { result }] = [programNamed(gl, name)?.executable?.[table], textOf(gl, given), gl.call];
  if (!known) return void (gl.result = [-1]);
  const location =
    typeof result === 'number' ? result : ([...known].find(([, other]) => other === wanted)?.[0] ?? known.size);
  if (location >= 0) known.set(location, wanted);
  gl.result = [location];
}

function binding(field: 'attributes' | 'fragmentOutputs', count: number): Handler {
  return (gl, name: number, location: number, variable: Value) => {
    if (ordinal(location, 0, count) === undefined) gl.raise(GL.INVALID_VALUE);
    else programNamed(gl, name)?.[field].set(textOf(gl, variable), location);
  };
}

function attaching(action: 'add' | 'delete'): Handler {
  return (gl, program: number, name: number) => {
    const shader = named(gl, name, ShaderObject);
    if (shader) programNamed(gl, program)?.shaders[action](shader);
  };
}

const immediate = (takes: string, run: Handler): Definition => ({ takes, immediate: true, run });

/** A program whose shaders we never see. */
const opaque =
  (lack: string) =>
  (name: number): ProgramObject =>
    Object.assign(new ProgramObject(name), { isLinked: true, lack });

export const PROGRAM_CALLS: CallTable = {
  'glCreateShader{,Object}': immediate('type', (gl, type: number) =>
    STAGES[type] ? create(gl, () => new ShaderObject(STAGES[type])) : gl.rejectEnum(type),
  ),
  'glCreateProgram{,Object}': immediate('', (gl) => create(gl, (name) => new ProgramObject(name))),
  glCreateShaderProgramv: immediate('...', (gl) => create(gl, opaque('program pipelines'))),
  glProgramBinary: immediate('program ...', (gl, name: number) =>
    Object.assign(programNamed(gl, name) ?? {}, { isLinked: true, lack: 'program binaries' }),
  ),
  glShaderSource: immediate('shader count string! length?', shaderSource),
  glCompileShader: immediate('shader', (gl, name: number) => {
    const shader = named(gl, name, ShaderObject);
    if (shader) shader.compiled = shader.source;
  }),
  'glAttach{Shader,Object}': immediate('program shader', attaching('add')),
  'glDetach{Shader,Object}': immediate('program shader', attaching('delete')),
  glBindAttribLocation: immediate('program index name!', binding('attributes', MAX_VERTEX_ATTRIBS)),
  glBindFragDataLocation: immediate('program color name!', binding('fragmentOutputs', MAX_COLOR_ATTACHMENTS)),
  glLinkProgram: immediate('program', (gl, name: number) => programNamed(gl, name)?.link(gl.context.profile === 'es')),
  // That of assembly programs has the same stem and another meaning.
  glGetProgramivARB: immediate('...', () => {}),
  'glGet{Shader,Program,ObjectParameter}iv': immediate('object pname params?', status),
  'glUseProgram{,Object}': { takes: 'program*', run: useProgram },
  glGetAttribLocation: immediate('program name!', attributeLocation),
  glGetUniformLocation: immediate('program name!', (gl, name: number, uniform: Value) =>
    locate(gl, name, uniform, 'locations'),
  ),
  glGetUniformBlockIndex: immediate('program name!', (gl, name: number, block: Value) =>
    locate(gl, name, block, 'blockNames'),
  ),
  glGetProgramResourceLocation: immediate(
    'program interface name!',
    (gl, name: number, kind: number, variable: Value) => {
      if (kind === GL.UNIFORM) locate(gl, name, variable, 'locations');
    },
  ),
  glGetActiveUniformBlockName: immediate(
    'program index bufSize length? name?',
    (gl, name: number, index: number, ...rest: Value[]) => {
      if (typeof rest[2] === 'string') programNamed(gl, name)?.executable?.blockNames.set(index, rest[2]);
    },
  ),
  glUniformBlockBinding: {
    takes: 'program index! binding',
    run(gl, name: number, index: Value, point: number) {
      const executable = programNamed(gl, name)?.executable;
      const block = typeof index === 'string' ? index : executable?.blockNames.get(index as number);
      if (!executable) return;
      if (block === undefined && index !== 0)
        gl.log.assume(
          'uniform blocks that the program never names are taken to be numbered as they are declared.',
          gl.call.position,
        );
      executable.blockBindings.set(block ?? (index as number), point);
      executable.revision++;
    },
  },
};
