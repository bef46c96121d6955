/** Calls that cannot change how points and lines look, given that textures and shaders are counted at the draw. */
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

/** How the names of harmless per-vertex calls go on after `gl`. */
const PER_VERTEX = /^gl(TexCoord|MultiTexCoord)(?!Pointer)/;

/** How the names of the other harmless calls go on after `gl`, as parts of a regular expression. */
const OTHERS = [
  // Queries of objects, reading back, and waiting.
  'Get|Is|Are|Check|Readn?(Pixels|Buffer)|Flush|Finish|Hint|(Gen|Create|Delete)[A-Z]|(Begin|End)Query|QueryCounter',
  'Fence|SetFence|TestFence|TestObject|(Client)?WaitSync|MemoryBarrier|Invalidate|Discard',
  // Debugging, selection and feedback.
  'Debug|Object(Ptr)?Label|LabelObject|(Push|Pop)DebugGroup|InitNames|(Load|Push|Pop)Name$|PassThrough',
  'SelectBuffer|FeedbackBuffer',
  // Textures, samplers, and the path that pixel rectangles take.
  '(Copy|Compressed|Clear)?(Multi)?Tex|Prioritize|Generate|Sampler|Bind(Sampler|ImageTexture)|CopyImage',
  'Pixel|RasterPos|WindowPos|(Copy)?(Color(Sub)?Table|Convolution)|Separable|(Reset)?(Histogram|Minmax)',
  // Shaders and programs, until one is in use.
  '(Attach|Detach)(Shader|Object)|(Compile|Specialize)Shader|Shader|ReleaseShader|(Link|Validate)Program|Program',
  'Uniform|Bind(Attrib|FragData)Location|ActiveShader|UseProgramStages|Patch',
  // Framebuffer objects, until one is drawn into.
  '(Named)?(Framebuffer|Renderbuffer)|BindRenderbuffer',
  // Filled polygons, colour index and accumulation, which are counted where they show.
  'PolygonStipple|IndexMask|ClearIndex|ClearAccum|MinSampleShading|SampleMaski|DepthBounds',
  // Advice on where to keep data.
  'VertexArrayRange|VertexArrayParameter|BufferParameter|ObjectPurgeable|ObjectUnpurgeable|AddSwapHint',
];

/** Extensions whose names start like harmless calls, but which move samples or give a texture an image. */
const LOOKALIKES = /^gl((Named)?FramebufferSample|(Copy|Compressed)?MultiTexImage|Tex(ture)?StorageMem)/;

let others: RegExp | undefined;

/** The definition of a call that no table has, if its name shows it to be harmless. */
export function harmlessCall(name: string): Definition | undefined {
  if (PER_VERTEX.test(name)) return IGNORED;
  others ??= new RegExp(`^gl(${OTHERS.join('|')})`);
  return others.test(name) && !LOOKALIKES.test(name) ? IGNORED_OUTSIDE : undefined;
}
