/** How the tables in calls/ describe a GL call. */
import type { ComponentType } from './componentTypes.js';
import type { ListCompiler } from './draw/displayList.js';
import type { GlProcess } from './glProcess.js';

/** Carries out a call whose arguments have been checked against `Definition.takes`. */
export type Handler = (gl: GlProcess, ...args: never[]) => void;

export interface Definition {
  /**
   * The parameters, as words: `x` is a number, `v[3]` a list of at least three numbers, `params[]` a list of numbers,
   * `data*` a pointer (null, an offset, bytes or a list of numbers), `handle!` anything, `params?` an output that a
   * script may leave out, and `...` any further arguments.
   */
  readonly takes: string;
  readonly run: Handler;
  /** It runs at once while a list is being compiled: GL does not compile it, or `run` does the compiling itself. */
  readonly immediate?: boolean;
  /** It runs between Begin and End: GL allows it there, or `run` raises the error itself. */
  readonly inside?: boolean;
  /** It may change the current attributes or the materials in ways that a list's compiler cannot foresee. */
  readonly unforeseeable?: boolean;
  /** Asked of each call that is compiled. True when earlier calls in the list have made it needless. */
  readonly isRedundant?: (compiler: ListCompiler, ...args: never[]) => boolean;
}

/** What the end of a name such as `glColor4ubv` says. */
export interface Variant {
  /** The whole name, without an extension's suffix. */
  readonly name: string;
  /** The digit, or 0. */
  readonly size: number;
  /** Double when the name has no type. */
  readonly type: ComponentType;
  readonly vector: boolean;
  /** The `N` of `glVertexAttrib4Nub`. */
  readonly normalized: boolean;
}

/** Definitions by name. Braces in a name give alternatives, as in `glFog{f,i}{,v}`. */
export type CallTable = Readonly<Record<string, Definition | ((variant: Variant) => Definition)>>;

/** The names that a pattern with braces stands for. */
export function expand(pattern: string): string[] {
  const found = /\{(.*?)\}/.exec(pattern);
  return found ? found[1].split(',').flatMap((choice) => expand(pattern.replace(found[0], choice))) : [pattern];
}
