/** Totals per frame, per call and per kind of primitive. */
import type { CallSite, WorkKind } from '../../model/commands.js';
import { KIND_NAMES } from '../../model/raster/kind.js';

export interface Totals {
  cycles: number;
  vertices: number;
  /** Clipped ones included, except in the totals per kind. */
  primitives: number;
  stamps: number;
  fragments: number;
}

export interface CallTotals extends Totals {
  readonly frame: number;
  readonly call: string;
  readonly at: string;
}

export interface KindTotals extends Omit<Totals, 'vertices'> {
  readonly kind: string;
}

/** What cycles can go to besides a `Kind` of primitive. The values go on from those of `Kind`. */
export enum Overhead {
  NothingVisible = 16,
  Clear,
  EndOfFrame,
  Retarget,
  Copy,
}

/** A run of beats that belong to one call and one account. */
export interface Stretch extends Totals {
  /** A `Kind` or an `Overhead`. */
  account: number;
  primitivesDrawn: number;
}

const ACCOUNT_NAMES = [
  ...Array.from({ length: Overhead.NothingVisible }, (_, kind) => KIND_NAMES[kind] ?? ''),
  ...['nothing visible', 'clear', 'end of frame', 'change of target', 'copy'],
];

/** The cycles of each kind of work. `other` is clears, flushes, and vertices of which nothing shows. */
export type WorkCycles = Readonly<Record<WorkKind | 'other', number>>;

export function workCycles(kinds: readonly KindTotals[]): WorkCycles {
  const cycles = { points: 0, lines: 0, polygons: 0, copies: 0, other: 0 };
  const endings = [
    [/(point|sprite)$/, 'points'],
    [/line$/, 'lines'],
    [/polygon$/, 'polygons'],
    [/(copy|rectangle)$/, 'copies'],
  ] as const;
  for (const total of kinds)
    cycles[endings.find(([ending]) => ending.test(total.kind))?.[1] ?? 'other'] += total.cycles;
  return cycles;
}

/** The most calls listed one by one. The costliest are kept, so memory does not grow with the workload. */
const MAX_LISTED_CALLS = 2000;
const MAX_OPEN_CALLS = 2 ** 18;

export const noTotals = (): Totals => ({ cycles: 0, vertices: 0, primitives: 0, stamps: 0, fragments: 0 });

function addTo(sum: Totals, part: Totals): void {
  sum.cycles += part.cycles;
  sum.vertices += part.vertices;
  sum.primitives += part.primitives;
  sum.stamps += part.stamps;
  sum.fragments += part.fragments;
}

interface CallEntry {
  readonly order: number;
  readonly frame: number;
  readonly site: CallSite;
  readonly totals: Totals;
}

/**
 * Work overlaps in a pipeline, so a stretch of it is charged the cycles by which it moves the latest completion on.
 * Those shares add up to the run's cycles exactly.
 */
export class Ledger {
  readonly run = noTotals();
  readonly frames: Totals[] = [];
  private frame = noTotals();
  private readonly accounts = ACCOUNT_NAMES.map(noTotals);
  private call: CallEntry | undefined = undefined;
  private calls: CallEntry[] = [];
  private callCount = 0;
  /** A call must cost more than this to be listed. */
  private threshold = -1;
  private readonly unlisted = { calls: 0, ...noTotals() };

  /** The frame's calls so far, where their work can come again. */
  private readonly open: Map<CallSite, CallEntry> | undefined;

  /** With binning, the work of calls is interleaved. */
  constructor(isInterleaved = false) {
    this.open = isInterleaved ? new Map() : undefined;
  }

  /** Books a stretch of work to the current frame and call, and to its account. */
  book(stretch: Stretch): void {
    const { account, primitivesDrawn } = stretch;
    addTo(this.run, stretch);
    addTo(this.frame, stretch);
    if (this.call) addTo(this.call.totals, stretch);
    addTo(this.accounts[account], stretch);
    this.accounts[account].primitives += primitivesDrawn - stretch.primitives;
  }

  beginCall(site: CallSite): void {
    if (this.call?.site === site) return;
    const { open } = this;
    if (open === undefined || open.size === MAX_OPEN_CALLS) this.endCalls();
    this.call = open?.get(site) ?? { order: this.callCount++, frame: this.frames.length, site, totals: noTotals() };
    open?.set(site, this.call);
  }

  endFrame(): void {
    this.endCalls();
    this.frames.push(this.frame);
    this.frame = noTotals();
  }

  cyclesOf(account: Overhead): number {
    return this.accounts[account].cycles;
  }

  kinds(): KindTotals[] {
    return this.accounts
      .map(({ cycles, primitives, stamps, fragments }, i) => ({
        kind: ACCOUNT_NAMES[i],
        cycles,
        primitives,
        stamps,
        fragments,
      }))
      .filter(({ cycles, primitives }) => cycles > 0 || primitives > 0);
  }

  /** The calls of the frames that have ended, in order, and the sum of those too cheap to be listed. */
  draws(): { listed: CallTotals[]; unlisted: Totals & { calls: number } } {
    this.keepCostliest();
    const listed = this.calls
      .toSorted((a, b) => a.order - b.order)
      .map(({ frame, site, totals }) => ({ frame, call: site.name, at: site.at, ...totals }));
    return { listed, unlisted: { ...this.unlisted } };
  }

  private endCalls(): void {
    if (this.open) for (const call of this.open.values()) this.list(call);
    else if (this.call) this.list(this.call);
    this.open?.clear();
    this.call = undefined;
  }

  private list(call: CallEntry): void {
    if (call.totals.cycles > this.threshold) this.calls.push(call);
    else this.unlist(call);
    if (this.calls.length >= 2 * MAX_LISTED_CALLS) this.keepCostliest();
  }

  private keepCostliest(): void {
    if (this.calls.length <= MAX_LISTED_CALLS) return;
    this.calls.sort((a, b) => b.totals.cycles - a.totals.cycles || a.order - b.order);
    for (const entry of this.calls.splice(MAX_LISTED_CALLS)) this.unlist(entry);
    this.threshold = this.calls[MAX_LISTED_CALLS - 1].totals.cycles;
  }

  private unlist({ totals }: CallEntry): void {
    this.unlisted.calls++;
    addTo(this.unlisted, totals);
  }
}
