/** Runs the generated loop: as JavaScript, which is ready at once, and from when it has had work enough as WebAssembly. */
import type { Hardware } from '../hardware.js';
import { loopSource, schedulerSource, sourceKey, type SourceOptions } from './generate.js';
import type { Scope } from './localize.js';
import { columnsOf } from './tape.js';
import { WasmLoop } from './wasm/wasmLoop.js';

export type Engine = 'javascript' | 'webassembly';

/** Translating takes about as long as JavaScript takes over so many beats, before V8 has optimized it. */
const WORTH_TRANSLATING = 10_000;
const MAX_REMEMBERED = 16;

interface Functions {
  run(scope: Scope): void;
  bulk(scope: Scope): void;
}

/** The code of all schedulers that have the same source. */
class Code {
  private maker: ((scope: Scope) => Functions) | undefined = undefined;
  private translated: WasmLoop | undefined = undefined;
  private hasFailed = false;
  private beats = 0;

  constructor(
    private readonly hardware: Hardware,
    private readonly options: SourceOptions,
  ) {}

  bind(scope: Scope): Functions {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- generate.ts says what can reach the source.
    this.maker ??= new Function('scope', schedulerSource(this.hardware, this.options)) as (scope: Scope) => Functions;
    return this.maker(scope);
  }

  /** The WebAssembly loop, ready for the scope, unless it is too early for one or there can be none. */
  translatedFor(scope: Scope, engine: Engine | undefined): WasmLoop | undefined {
    const { hardware, options } = this;
    this.beats += scope.tape.stamps + scope.tape.endBeat - scope.tape.firstBeat;
    const isWanted = engine ? engine === 'webassembly' : this.beats > WORTH_TRANSLATING && !this.hasFailed;
    if (!isWanted || options.logs) return undefined;
    if (!this.translated) {
      const { source, bindings } = loopSource(hardware, options);
      this.translated = new WasmLoop(source, bindings, hardware.rasterUnits);
    }
    try {
      this.translated.prepare(scope);
      return this.translated;
    } catch (error) {
      // A browser may forbid it, and a limit on address space may leave no room for its memory.
      if (engine) throw error;
      this.hasFailed = true;
      return undefined;
    }
  }
}

const codes = new Map<string, Code>();

/** One scheduler's loops. */
export class Loops {
  private readonly code: Code;
  /** JavaScript's are closures over their arrays, for the reason that perBatch.ts gives. */
  private bound: { readonly arrays: readonly unknown[]; readonly functions: Functions } | undefined = undefined;

  constructor(
    hardware: Hardware,
    options: SourceOptions,
    private readonly engine: Engine | undefined,
  ) {
    const key = sourceKey(hardware, options);
    if (!codes.has(key) && codes.size === MAX_REMEMBERED) codes.clear();
    if (!codes.has(key)) codes.set(key, new Code(hardware, options));
    this.code = codes.get(key)!;
  }

  /** Times the beats of the scope's tape. */
  run(scope: Scope): void {
    const translated = this.code.translatedFor(scope, this.engine);
    if (translated) translated.run();
    else this.functionsFor(scope, true).run(scope);
  }

  /** Times its clear or its flush. */
  bulk(scope: Scope): void {
    this.functionsFor(scope, false).bulk(scope);
  }

  private functionsFor(scope: Scope, forBeats: boolean): Functions {
    const { results, links, tape } = scope;
    const arrays = [...links.map(({ leftAt }) => leftAt), ...(forBeats ? [results.marks, ...columnsOf(tape)] : [])];
    if (!this.bound || arrays.some((array, index) => array !== this.bound!.arrays[index]))
      this.bound = { arrays, functions: this.code.bind(scope) };
    return this.bound.functions;
  }
}
