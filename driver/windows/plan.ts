/** What the survey has found out about a workload's windows. */
import type { Surface } from '../../model/surface.js';
import type { Value } from '../call.js';

/** A context or a drawable, as the window system names it. */
export type Handle = number | string;

/** Undefined for a null handle. CGL returns its handle through a pointer, which is a list of one. */
export function handleOf(value: Value | undefined): Handle | undefined {
  const handle: unknown = Array.isArray(value) ? value[0] : value;
  return (typeof handle === 'number' || typeof handle === 'string') && handle ? handle : undefined;
}

export interface WindowFormat {
  readonly hasDepth: boolean;
  readonly hasStencil: boolean;
  readonly hasAlpha: boolean;
  readonly isDouble: boolean;
}

export interface WindowFacts extends WindowFormat {
  readonly name: string;
  readonly isPbuffer: boolean;
  /** Whether it is only there to make a context current, as in a program that draws to framebuffer objects alone. */
  readonly isUnused: boolean;
  /** Whether the program ever draws to its front buffer or reads it. */
  readonly usesFront: boolean;
  /** Its sizes in turn, each up to and including the call at `until`. The last holds to the end. */
  readonly sizes: readonly { readonly until: number; readonly surface: Surface }[];
}

/** By drawable. Calls that name none, as a script's do, and those that name an unknown one, go to `undefined`. */
export type WindowPlan = ReadonlyMap<Handle | undefined, WindowFacts>;

/** One window of one size that has every buffer. */
export function plainPlan(surface: Surface, usesFront = true): WindowPlan {
  const format = { hasDepth: true, hasStencil: true, hasAlpha: true, isDouble: true };
  return new Map([
    [
      undefined,
      {
        ...format,
        name: 'window',
        isPbuffer: false,
        isUnused: false,
        usesFront,
        sizes: [{ until: Infinity, surface }],
      },
    ],
  ]);
}
