import { MAX_LOGGED, MAX_UNMODELLED_KINDS } from './bounds.js';
import type { Call, Locate } from './call.js';
import { classicName, laterName } from '../model/enums/names.js';
import type { GL } from '../model/enums/gl.js';
import type { DrawShare, GlError, GlLog, Query } from './log.js';

/** JSON has only finite numbers, so an infinite answer is logged as the largest float, and NaN as 0. */
function finite(value: number): number {
  return Number.isFinite(value) ? value : Math.sign(value) * 3.4028234663852886e38 || 0;
}

const noShare = (): Record<keyof DrawShare, number> => ({ total: 0, leftOut: 0, approximated: 0 });

/** Collects a run's `GlLog` in bounded memory. */
export class LogKeeper {
  readonly draws = noShare();
  readonly primitives = { points: noShare(), lines: noShare(), polygons: noShare(), pixelRectangles: noShare() };
  readonly doubt = { vertices: 0, pixels: 0 };
  private readonly queries: Query[] = [];
  private queryCount = 0;
  private readonly errors: GlError[] = [];
  private errorCount = 0;
  private readonly unmodelled = new Map<string, { what: string; count: number; at: string }>();

  /** By what was assumed: the whole sentence, with where it first was. */
  readonly assumptions = new Map<string, string>();

  constructor(private readonly locate: Locate) {}

  addQuery(call: Call, answer: readonly number[], parameter: string | undefined): void {
    if (this.queryCount++ >= MAX_LOGGED) return;
    const at = this.locate(call.position);
    const value = answer.map(finite);
    this.queries.push(parameter ? { call: call.name, value, parameter, at } : { call: call.name, value, at });
  }

  addError(call: Call, error: GL): void {
    if (this.errorCount++ >= MAX_LOGGED) return;
    this.errors.push({
      error: `GL_${classicName(error) ?? laterName(error)}`,
      call: call.name,
      at: this.locate(call.position),
    });
  }

  addUnmodelled(what: string, position: number): void {
    const fits = this.unmodelled.size < MAX_UNMODELLED_KINDS || this.unmodelled.has(what);
    const kind = fits ? what : 'other calls';
    const entry = this.unmodelled.get(kind);
    if (entry) entry.count++;
    else this.unmodelled.set(kind, { what: kind, count: 1, at: this.locate(position) });
  }

  assume(what: string, position: number): void {
    if (!this.assumptions.has(what)) this.assumptions.set(what, `${this.locate(position)}: ${what}`);
  }

  /** The log so far, as a copy that later calls leave alone. */
  read(): GlLog {
    return {
      queries: [...this.queries],
      queryCount: this.queryCount,
      glErrors: [...this.errors],
      glErrorCount: this.errorCount,
      unmodelled: [...this.unmodelled.values()].map((entry) => ({ ...entry })),
      draws: { ...this.draws },
      primitives: structuredClone(this.primitives),
      assumptions: [...this.assumptions.values()],
      doubt: { ...this.doubt },
    };
  }
}
