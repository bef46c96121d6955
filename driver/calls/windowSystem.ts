/** Contexts and swaps, through GLX, EGL, WGL and CGL. */
import { distance } from 'fastest-levenshtein';
import { MAX_CONTEXTS } from '../bounds.js';
import type { Value } from '../call.js';
import type { CallTable, Definition } from '../definition.js';
import { GL } from '../../model/enums/gl.js';
import { FRAME_END_CALLS } from '../frameEnds.js';
import type { GlProcess } from '../glProcess.js';
import type { Handle } from '../state/contexts.js';

/** Undefined for a null handle. CGL returns its handle through a pointer, which is a list of one. */
function handleOf(value: Value | undefined): Handle | undefined {
  const handle: unknown = Array.isArray(value) ? value[0] : value;
  return (typeof handle === 'number' || typeof handle === 'string') && handle ? handle : undefined;
}

/** CGL returns an error code, and the others a truth value. A script's calls have no result, and succeed. */
function failed({ call: { name, result } }: GlProcess): boolean {
  return typeof result === 'number' && (name.startsWith('CGL') ? result !== 0 : result === 0);
}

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

/** The numbers in this and the next three are the places of handles among the arguments. */
function create(shareAt?: number, outputAt?: number): Definition {
  return windowCall((gl, args) => {
    const handle = handleOf(outputAt === undefined ? gl.call.result : args[outputAt]);
    if (handle !== undefined) gl.contexts.create(handle, shareAt === undefined ? undefined : handleOf(args[shareAt]));
  });
}

function makeCurrent(contextAt?: number): Definition {
  return windowCall((gl, args) => {
    if (failed(gl)) return;
    abandonDraw(gl);
    gl.contexts.makeCurrent(gl.call.thread, contextAt === undefined ? undefined : handleOf(args[contextAt]));
    gl.context = gl.contexts.currentOn(gl.call.thread);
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
  gl.output.endFrame(gl.site);
});

export const WINDOW_SYSTEM_CALLS: CallTable = {
  'glXCreateContext{,AttribsARB}': create(2),
  'glXCreate{NewContext,ContextWithConfigSGIX}': create(3),
  glXMakeCurrent: makeCurrent(2),
  'glXMake{ContextCurrent,CurrentReadSGI}': makeCurrent(3),
  glXDestroyContext: counting('release', 1),
  eglCreateContext: create(2),
  eglMakeCurrent: makeCurrent(3),
  eglReleaseThread: makeCurrent(),
  eglDestroyContext: counting('release', 1),
  'wglCreate{,Layer}Context': create(),
  wglCreateContextAttribsARB: create(1),
  wglShareLists: windowCall((gl, args) => {
    const [source, destination] = [handleOf(args[0]), handleOf(args[1])];
    if (failed(gl) || source === undefined || destination === undefined) return;
    gl.contexts.named(destination).shared = gl.contexts.named(source).shared;
  }),
  wglMakeCurrent: makeCurrent(1),
  wglMakeContextCurrent: makeCurrent(2),
  wglDeleteContext: counting('release', 0),
  CGLCreateContext: create(1, 2),
  CGLSetCurrentContext: makeCurrent(0),
  CGLRetainContext: counting('retain', 0),
  'CGL{Release,Destroy}Context': counting('release', 0),
  ...Object.fromEntries([...FRAME_END_CALLS].map((name) => [name, swap])),
};

/** Whether a name that no table has is a harmless call of a window system, and not a script's misspelt swap. */
export function isWindowSystemCall(name: string, recorded: boolean): boolean {
  if (!/^(glX|egl|wgl|CGL)[A-Z]/.test(name) || name.endsWith('CopyContext')) return false;
  return recorded || ![...FRAME_END_CALLS].some((swapName) => distance(name.slice(0, 100), swapName) <= 2);
}
