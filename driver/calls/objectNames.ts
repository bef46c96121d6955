/** The names of buffers, textures and vertex array objects. Any name works without being generated, as in GL 2.1. */
import { MAX_GENERATED_NAMES } from '../bounds.js';
import type { Value } from '../call.js';
import type { Definition } from '../definition.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import { isNumbers } from '../signature.js';
import type { GlContext } from '../state/glContext.js';

/** A glGen call. A capture goes on to use the names that the real driver gave out, so it needs none of ours. */
export function genNames(objects: (context: GlContext) => ReadonlyMap<number, unknown>): Definition {
  return {
    takes: 'n names?',
    immediate: true,
    run(gl, count: number) {
      if (count < 0) return gl.raise(GL.INVALID_VALUE);
      if (gl.call.recorded) return;
      if (count > MAX_GENERATED_NAMES)
        throw gl.refusal(`asks for more than the limit of ${MAX_GENERATED_NAMES} names.`);
      const names: number[] = [];
      while (names.length + 1 <= count)
        if (!objects(gl.context).has(++gl.lastObjectName)) names.push(gl.lastObjectName);
      gl.result = names;
    },
  };
}

/** The names that a glDelete call is given, without the 0 that it passes over. */
export function namesIn(gl: GlProcess, count: number, names: Value): number[] {
  if (count < 0) gl.raise(GL.INVALID_VALUE);
  return count > 0 && isNumbers(names) ? names.slice(0, count).filter((name) => name !== 0) : [];
}
