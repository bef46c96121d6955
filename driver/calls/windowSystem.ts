/** Contexts and swaps, through GLX, EGL, WGL and CGL. */
import { distance } from 'fastest-levenshtein';
import { MAX_CONTEXTS } from '../bounds.js';
import type { Value } from '../call.js';
import type { CallTable, Definition } from '../definition.js';
import { GL } from '../../model/enums/gl.js';
import { FRAME_END_CALLS } from '../frameEnds.js';
import type { GlProcess } from '../glProcess.js';
import { attributeIn, drawablesOf, failed, swappedBy } from '../windows/calls.js';
import { handleOf } from '../windows/plan.js';
import type { ContextState } from '../state/contextState.js';

/** Arguments differ from one window system to the next, and most mean nothing here, so they are not checked. */
function windowCall(run: (gl: GlProcess, args: readonly Value[]) => void): Definition {
  return {
    takes: '...',
    immediate: true,
    inside: true,
    run(gl) {
      run(gl, gl.call.args);
      if (gl.contexts.size <= MAX_CONTEXTS) return;
      throw gl.refusal(`makes more than the limit of ${MAX_CONTEXTS} contexts at once.`);
    },
  };
}

/** A draw cannot go on past a swap or a change of context. */
function abandonDraw(gl: GlProcess): void {
  if (!gl.context.draw.open) return;
  gl.raise(GL.INVALID_OPERATION);
  gl.context.draw.end();
}

/** The profile that the attributes of a new context ask for. From version 3.2 it is core unless they say otherwise. */
function profileOf(gl: GlProcess, attributes: Value | undefined): ContextState['profile'] {
  const isEgl = gl.call.name.startsWith('egl');
  const major = Number(attributeIn(attributes, [0x2091, 0x3098], /CONTEXT_(MAJOR|CLIENT)_VERSION/) ?? 1);
  const minor = Number(attributeIn(attributes, [0x2092, 0x30fb], /CONTEXT_MINOR_VERSION/) ?? 0);
  const mask = attributeIn(attributes, [0x9126, 0x30fd], /PROFILE_MASK/) ?? 1;
  const isAsked = (bit: number, name: RegExp): boolean =>
    typeof mask === 'string' ? name.test(mask) : ((mask as number) & bit) !== 0;
  // ES 1 is fixed function.
  if (isEgl ? gl.contexts.eglMakesEs : isAsked(4, /_ES/)) return major >= 2 ? 'es' : 'compatibility';
  return major + minor / 10 >= 3.2 && isAsked(1, /CORE/) ? 'core' : 'compatibility';
}

/** The numbers in this and the next three are the places of handles among the arguments. */
function create(shareAt?: number, outputAt?: number): Definition {
  return windowCall((gl, args) => {
    const handle = handleOf(outputAt === undefined ? gl.call.result : args[outputAt]);
    if (handle === undefined) return;
    gl.contexts.create(handle, shareAt === undefined ? undefined : handleOf(args[shareAt])).profile = profileOf(
      gl,
      args.at(-1),
    );
  });
}

function makeCurrent(contextAt?: number): Definition {
  return windowCall((gl, args) => {
    if (failed(gl.call)) return;
    abandonDraw(gl);
    gl.contexts.makeCurrent(gl.call.thread, contextAt === undefined ? undefined : handleOf(args[contextAt]));
    gl.context = gl.contexts.currentOn(gl.call.thread);
    if (gl.context === gl.contexts.fallback) return;
    const { draw, read } = drawablesOf(gl.call);
    [gl.context.window, gl.context.readWindow] = [gl.screen.windowOf(draw), gl.screen.windowOf(read)];
  });
}

function counting(action: 'retain' | 'release', contextAt: number): Definition {
  return windowCall((gl, args) => {
    const handle = handleOf(args[contextAt]);
    if (handle !== undefined) gl.contexts[action](handle);
  });
}

const swap = windowCall((gl) => {
  abandonDraw(gl);
  gl.screen.swap(gl.screen.named(swappedBy(gl.call)) ?? gl.context.window, gl.site);
});

export const WINDOW_SYSTEM_CALLS: CallTable = {
  'glXCreateContext{,AttribsARB}': create(2),
  'glXCreate{NewContext,ContextWithConfigSGIX}': create(3),
  glXMakeCurrent: makeCurrent(2),
  'glXMake{ContextCurrent,CurrentReadSGI}': makeCurrent(3),
  glXDestroyContext: counting('release', 1),
  eglBindAPI: windowCall((gl, [api]) => (gl.contexts.eglMakesEs = api === 0x30a0 || api === 'EGL_OPENGL_ES_API')),
  eglCreateContext: create(2),
  eglMakeCurrent: makeCurrent(3),
  eglReleaseThread: makeCurrent(),
  eglDestroyContext: counting('release', 1),
  'wglCreate{,Layer}Context': create(),
  wglCreateContextAttribsARB: create(1),
  wglShareLists: windowCall((gl, args) => {
    const [source, destination] = [handleOf(args[0]), handleOf(args[1])];
    if (failed(gl.call) || source === undefined || destination === undefined) return;
    gl.contexts.named(destination).shared = gl.contexts.named(source).shared;
  }),
  wglMakeCurrent: makeCurrent(1),
  wglMakeContextCurrent: makeCurrent(2),
  wglDeleteContext: counting('release', 0),
  CGLCreateContext: create(1, 2),
  CGLSetCurrentContext: makeCurrent(0),
  CGLRetainContext: counting('retain', 0),
  'CGL{Release,Destroy}Context': counting('release', 0),
  'gl{Flush,Finish}': { takes: '...', immediate: true, run: (gl) => gl.screen.flush(gl.context.window, gl.site) },
  ...Object.fromEntries([...FRAME_END_CALLS].map((name) => [name, swap])),
};

/** Whether a name that no table has is a harmless call of a window system, and not a script's misspelt swap. */
export function isWindowSystemCall(name: string, recorded: boolean): boolean {
  if (!/^(glX|egl|wgl|CGL)[A-Z]/.test(name) || name.endsWith('CopyContext')) return false;
  return recorded || ![...FRAME_END_CALLS].some((swapName) => distance(name.slice(0, 100), swapName) <= 2);
}
