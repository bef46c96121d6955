import { ShareGroup } from './contextState.js';
import type { GlContext } from './glContext.js';
import type { Handle } from '../windows/plan.js';

/** The contexts of a workload, and which one each thread has made current. */
export class Contexts {
  /** Takes the calls of threads that have no current context, as in a script. */
  readonly fallback: GlContext;
  /** What `eglBindAPI` chose. */
  eglMakesEs = true;
  private readonly byHandle = new Map<Handle, { context: GlContext; references: number }>();
  private readonly byThread = new Map<number, GlContext>();

  constructor(private readonly build: (shared: ShareGroup) => GlContext) {
    this.fallback = build(new ShareGroup());
  }

  /** At least the number of contexts that are kept in memory, but for the fallback. */
  get size(): number {
    return Math.max(this.byHandle.size, this.byThread.size);
  }

  create(handle: Handle, shareWith: Handle | undefined): GlContext {
    const context = this.build(shareWith === undefined ? new ShareGroup() : this.named(shareWith).shared);
    this.byHandle.set(handle, { context, references: 1 });
    return context;
  }

  /** A context whose creation the workload does not hold is created on first use. */
  named(handle: Handle): GlContext {
    return this.byHandle.get(handle)?.context ?? this.create(handle, undefined);
  }

  retain(handle: Handle): void {
    const entry = this.byHandle.get(handle);
    if (entry) entry.references++;
  }

  /** The last release frees the context, once no thread has it current. */
  release(handle: Handle): void {
    const entry = this.byHandle.get(handle);
    if (entry && --entry.references === 0) this.byHandle.delete(handle);
  }

  makeCurrent(thread: number, handle: Handle | undefined): void {
    if (handle === undefined) this.byThread.delete(thread);
    else this.byThread.set(thread, this.named(handle));
  }

  currentOn(thread: number): GlContext {
    return this.byThread.get(thread) ?? this.fallback;
  }

  /** Every context that a call could still reach without a make-current. */
  inUse(): GlContext[] {
    return [this.fallback, ...this.byThread.values()];
  }
}
