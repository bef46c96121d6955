/** The two ways in which a shader can fail, and the limits that hold untrusted text to bounded work. */

/** A shader that is not valid, or that uses what we do not have. Its draws are left out and counted. */
export class ShaderFault extends Error {
  constructor(
    readonly line: number,
    readonly problem: string,
  ) {
    super(line > 0 ? `line ${line}: ${problem}` : problem);
  }
}

/** A shader that goes past a limit. The workload is refused. The message goes on from "a shader". */
export class ShaderLimit extends Error {}

export const MAX_SOURCE_CHARS = 2 ** 22;
/** Tokens that the preprocessor reads, macro expansions included. */
export const MAX_TOKENS = 2 ** 20;
/** Of macros, expressions, statements, types and calls. */
export const MAX_NESTING = 200;
/** Scalar operations, once every call is inlined. */
export const MAX_INSTRUCTIONS = 2 ** 18;
/** Scalars in one variable, and in all of a program's variables or uniforms. */
export const MAX_VARIABLE_SCALARS = 2 ** 16;
export const MAX_SCALARS = 2 ** 20;
/** Of all loops together, for one vertex, primitive or fragment. */
export const MAX_ITERATIONS = 2 ** 18;
export const MAX_GEOMETRY_VERTICES = 1024;

/** Counts how deep a recursive walk is. */
export class Depth {
  private depth = 0;

  within<T>(walk: () => T): T {
    if (++this.depth > MAX_NESTING) throw new ShaderLimit(`nests deeper than the limit of ${MAX_NESTING}`);
    const result = walk();
    this.depth--;
    return result;
  }
}

/** A word of a shader, as a message may show it. */
export const shown = (text: string): string => `"${text.slice(0, 60)}"`;
