import type { StageName } from '../../model/arch/architecture.js';

/** With a memory system the resolve stage is three units: the cache `lookup`, the memory `port` and `resolve` itself. */
export type UnitRole = StageName | 'lookup' | 'port';

/** An in-order piece of hardware that works on one beat at a time. */
export class Unit {
  /** The first cycle in which it can issue again. */
  freeAt = 0;
  beats = 0;
  busy = 0;
  stalled = 0;

  constructor(
    readonly index: number,
    readonly role: UnitRole,
    /** None for the two stages ahead of the fork. */
    readonly rasterUnit: number | undefined,
    readonly latency: number,
  ) {}

  /** The timing contract: a beat issues once the unit is free, the input is ready, and any credit needed is usable. */
  issue(readyAt: number, creditAt: number, occupancy: number): number {
    let cycle = readyAt > this.freeAt ? readyAt : this.freeAt;
    if (creditAt > cycle) {
      this.stalled += creditAt - cycle;
      cycle = creditAt;
    }
    this.beats++;
    this.busy += occupancy;
    this.freeAt = cycle + occupancy;
    return cycle;
  }

  /** When the latest beat completes: issue + occupancy − 1 + latency. */
  get doneAt(): number {
    return this.freeAt - 1 + this.latency;
  }
}
