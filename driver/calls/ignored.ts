/** Calls that cannot change the picture, or whose effect is counted at the draw. */
import type { Definition } from '../definition.js';
import { GL } from '../../model/enums/gl.js';

/** Does nothing, anywhere. */
export const IGNORED: Definition = { takes: '...', immediate: true, inside: true, run: () => {} };

/** Does nothing, but is an error between Begin and End. */
const IGNORED_OUTSIDE: Definition = {
  ...IGNORED,
  run(gl) {
    if (gl.context.draw.open && gl.executing) gl.raise(GL.INVALID_OPERATION);
  },
};

/** Harmless calls that are in no version of core GL, but that a script may hold. */
export const HARMLESS_EXTRAS: readonly string[] = [
  'glLockArraysEXT',
  'glUnlockArraysEXT',
  'glStringMarkerGREMEDY',
  'glInsertEventMarkerEXT',
  'glPushGroupMarkerEXT',
  'glPopGroupMarkerEXT',
  'glGenProgramsARB',
  'glBindProgramARB',
  'glProgramStringARB',
  'glDeleteProgramsARB',
  'malloc',
  'free',
];

/** How the names of harmless calls go on after `gl`, as parts of a regular expression. */
const OTHERS = [
  // Queries of objects, reading back, and waiting.
  'Get|Is|Are|Check|Readn?Pixels|Flush|Finish|Hint|(Gen|Create|Delete)[A-Z]|(Begin|End)Query|QueryCounter',
  'Fence|SetFence|TestFence|TestObject|(Client)?WaitSync|MemoryBarrier|TextureBarrier|Invalidate|Discard',
  // Debugging, selection and feedback.
  'Debug|Object(Ptr)?Label|LabelObject|(Push|Pop)DebugGroup|InitNames|(Load|Push|Pop)Name$|PassThrough',
  'SelectBuffer|FeedbackBuffer',
  // Tables and filters of pixels, which act only while enabled.
  'Prioritize|PixelMap|(Copy)?(Color(Sub)?Table|Convolution)|Separable|(Reset)?(Histogram|Minmax)',
  // What only assembly programs, pipelines and tessellation read.
  'ReleaseShader|ValidateProgram|Program(Env|Local|Named)?Parameter|ActiveShader|UseProgramStages|Patch',
  // Colour index and accumulation, which are counted where they show.
  'IndexMask|ClearIndex|ClearAccum|MinSampleShading|SampleMaski|DepthBounds',
  // Advice on where to keep data.
  'VertexArrayRange|VertexArrayParameter|BufferParameter|ObjectPurgeable|ObjectUnpurgeable|AddSwapHint',
];

let others: RegExp | undefined;

/** The definition of a call that no table has, if its name shows it to be harmless. */
export function harmlessCall(name: string): Definition | undefined {
  others ??= new RegExp(`^gl(${OTHERS.join('|')})`);
  return others.test(name) ? IGNORED_OUTSIDE : undefined;
}
