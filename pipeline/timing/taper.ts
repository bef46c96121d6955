import type { ResolvedBatch } from '../batches.js';
import { COSTS, insertedCost, type UnitCost } from '../costs.js';
import type { InsertedUnit } from '../insertedUnit.js';
import { Itinerary } from './itinerary.js';
import type { Tape, UnitColumns } from './tape.js';
import type { Hardware } from '../hardware.js';
import type { Architecture } from '../../model/arch/architecture.js';
import { Slicer } from './slicer.js';

/** Presents each batch of a run as a tape. The tape's columns are the batch's own wherever it has them. */
export class Taper {
  readonly itinerary: Itinerary;
  readonly slicer = new Slicer();
  private readonly costs: Map<string, UnitCost>;
  private readonly columns = new Map<string, UnitColumns>();
  /** The units whose columns are up to date. */
  private readonly fresh = new Set<string>();
  private batch!: ResolvedBatch;

  constructor(rasterUnits: number, inserted: readonly InsertedUnit[] = []) {
    this.itinerary = new Itinerary(rasterUnits);
    this.costs = new Map([
      ...Object.entries(COSTS),
      ...inserted.map((unit) => [unit.name, insertedCost(unit)] as const),
    ]);
  }

  next(batch: ResolvedBatch): void {
    this.batch = batch;
    this.itinerary.follow(batch);
    this.fresh.clear();
    this.slicer.clear();
  }

  /** Call this when the memory system has been over the batch again. */
  refresh(unit: string): void {
    this.fresh.delete(unit);
  }

  /** The latest batch, at its present prices. */
  tapeFor({ units }: Hardware, arch: Architecture): Tape {
    const { batch, columns, itinerary } = this;
    const { stamps, primitives, beats } = batch;
    for (const { name, beat } of units) {
      const cost = this.costs.get(name)!;
      const isKept = this.fresh.has(name) || (beat !== 'stamp' && !itinerary.startsPrimitiveBatch && columns.has(name));
      if (cost.columns && (cost.varies || !isKept)) columns.set(name, cost.columns(batch, columns.get(name), arch));
      this.fresh.add(name);
    }
    return {
      units: columns,
      firstBeat: itinerary.firstBeat,
      endBeat: itinerary.endBeat,
      flags: primitives.beats.flags,
      drain: primitives.beats.drain,
      id: primitives.id,
      stamps: stamps.count,
      fork: stamps.beats.fork,
      primitive: stamps.primitive,
      rasterUnit: stamps.rasterUnit,
      hazard: beats.hazard,
      missCount: beats.missCount,
      misses: beats.misses,
      bulk: stamps.closing ? beats.bulk : [],
      endsFrame: stamps.closing?.kind === 'frameEnd',
    };
  }
}
