/** The names of buffers, textures and vertex array objects. Any name works without being generated, as in GL 2.1. */
import type { Value } from '../call.js';
import type { Definition } from '../definition.js';
import { GL } from '../enums.js';
import type { Machine } from '../machine.js';
import { isNumbers } from '../signature.js';

export const genNames: Definition = {
  takes: 'n names?',
  immediate: true,
  run(gl, count: number) {
    if (count < 0) gl.raise(GL.INVALID_VALUE);
  },
};

/** The names that a glDelete call is given, without the 0 that it passes over. */
export function namesIn(gl: Machine, count: number, names: Value): number[] {
  if (count < 0) gl.raise(GL.INVALID_VALUE);
  return count > 0 && isNumbers(names) ? names.slice(0, count).filter((name) => name !== 0) : [];
}
