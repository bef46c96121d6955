import type { Architecture } from '../../model/arch/architecture.js';
import { Miss } from '../beats.js';
import { Distribution } from '../stats/distribution.js';
import type { ClockListener, ClockOptions, TimedBeat } from './beatLog.js';
import { Machine, type MemoryPath, type RasterUnit } from './machine.js';
import { BulkWord, longAt, Op, PrimitiveWord, StampWord } from './tape.js';
import type { Unit } from './unit.js';

/**
 * Gives every beat of a tape its issue cycle. Nothing ticks: each issue is the greatest of three times that are known
 * by then, because the tape is in depth-first order. Cycles count on from one frame to the next.
 *
 * Times are kept in plain fields and arrays, which V8 stores as small integers, and as doubles once a run passes 2³¹.
 */
export class Scheduler {
  readonly machine: Machine;
  /** The raster unit, if there is just one. Preferring it to an argument makes it a constant: see `perBatch`. */
  private readonly only: RasterUnit | undefined;
  /** From the issue of the vertex beat that emits a primitive to the completion of its last beat. */
  readonly primitiveLatencies = new Distribution();
  /** Cycles that the vertex stage spent on drains: waiting for them, and loading the new state. */
  drainCycles = 0;
  drains = 0;
  /** Clears and flushes that went to memory. */
  bulkTransfers = 0;
  /** The latest completion so far, leaving out the current primitive's. */
  private settled = 0;
  /** −1 when there is no current primitive. */
  private primitiveStart = -1;
  private primitiveEnd = 0;
  private primitiveReadyAt = 0;
  private primitiveId = -1;
  private frameStart = 0;
  private readonly listener: ClockListener | undefined;
  private readonly logged: TimedBeat = {
    unit: 0,
    issue: 0,
    occupancy: 0,
    emits: false,
    tokenAt: 0,
    dataAt: 0,
    readyAt: 0,
    primitive: -1,
    stamp: -1,
  };

  constructor(arch: Architecture, options: ClockOptions = {}) {
    this.listener = options.listener;
    this.machine = new Machine(arch, options);
    this.only = arch.rasterUnits === 1 ? this.machine.rasterUnits[0] : undefined;
  }

  /** The cycle by which every beat so far has completed. */
  get now(): number {
    return this.primitiveEnd > this.settled ? this.primitiveEnd : this.settled;
  }

  /** Times the records that start before word `length`. A primitive's stamps may go on in the next call. */
  run(words: Int32Array, length: number): void {
    let at = 0;
    while (at < length) {
      const op: Op = words[at];
      if (op === Op.Stamp) at = this.stamp(words, at);
      else if (op === Op.Primitive) at = this.primitive(words, at);
      else if (op === Op.Bulk) at = this.bulk(words, at);
      else if (op === Op.FrameEnd) at = this.endFrame(at);
      else at = this.vertex(words, at, op === Op.Drain);
    }
  }

  private vertex(words: Int32Array, at: number, drains: boolean): number {
    const { vertex } = this.machine;
    const { freeAt } = vertex;
    const readyAt = drains ? this.now : 0;
    const issue = vertex.issue(readyAt, 0, words[at + 1]);
    if (drains) {
      this.drains++;
      this.drainCycles += vertex.freeAt - freeAt;
    }
    this.settle(vertex.doneAt);
    if (this.listener) this.log(vertex, issue, false, this.frameStart, 0, readyAt, -1, -1);
    return at + 2;
  }

  private readonly primitive = (words: Int32Array, at: number): number => {
    const { vertex, toClampRound, clampRound, rasterUnits } = this.machine;
    this.endPrimitive();
    const start = vertex.issue(0, toClampRound.creditAt, words[at + PrimitiveWord.Vertex]);
    toClampRound.push(vertex.doneAt);

    // The fork: the beat needs a credit from every raster unit that the primitive goes to.
    const units = words[at + PrimitiveWord.Units];
    let creditAt = 0;
    for (let rest = units; rest !== 0; rest &= rest - 1) {
      creditAt = Math.max(creditAt, rasterUnits[lowestBit(rest)].input.creditAt);
    }
    const issue = clampRound.issue(vertex.doneAt, creditAt, words[at + PrimitiveWord.ClampRound]);
    toClampRound.release(issue);
    this.primitiveStart = start;
    this.primitiveEnd = this.primitiveReadyAt = clampRound.doneAt;
    for (let rest = units; rest !== 0; rest &= rest - 1) rasterUnits[lowestBit(rest)].input.push(clampRound.doneAt);

    if (this.listener) {
      const id = (this.primitiveId = longAt(words, at + PrimitiveWord.Id));
      this.log(vertex, start, true, this.frameStart, 0, 0, id, -1);
      this.log(clampRound, issue, true, vertex.doneAt, 0, 0, id, -1);
    }
    return at + PrimitiveWord.Length;
  };

  private readonly stamp = (words: Int32Array, at: number): number => {
    const unit = this.only ?? this.machine.rasterUnits[words[at + StampWord.Unit]];
    const { fragmentGen, toCoverage, coverage, fromCoverage } = unit;
    const row = words[at + StampWord.Row];
    const next = at + StampWord.Length + words[at + StampWord.MissCount] * Miss.Stride;

    const walks = words[at + StampWord.Coverage] > 0;
    let issue = fragmentGen.issue(
      this.primitiveReadyAt,
      walks ? toCoverage.creditAt : 0,
      words[at + StampWord.FragmentGen],
    );
    unit.input.release(issue);
    let doneAt = fragmentGen.doneAt;
    if (this.listener) this.log(fragmentGen, issue, walks, this.primitiveReadyAt, 0, 0, this.primitiveId, row);

    if (walks) {
      toCoverage.push(doneAt);
      const covers = words[at + StampWord.Resolve] > 0;
      issue = coverage.issue(doneAt, covers ? fromCoverage.creditAt : 0, words[at + StampWord.Coverage]);
      toCoverage.release(issue);
      if (this.listener) this.log(coverage, issue, covers, doneAt, 0, 0, this.primitiveId, row);
      doneAt = covers ? this.resolve(unit, words, at, next) : coverage.doneAt;
    }
    if (doneAt > this.primitiveEnd) this.primitiveEnd = doneAt;
    return next;
  };

  /** The resolve stage's beats on the stamp that coverage has just emitted. Returns when the stamp completes. */
  private readonly resolve = (owner: RasterUnit, words: Int32Array, at: number, next: number): number => {
    const unit = this.only ?? owner;
    const { memory, resolve, fromCoverage } = unit;
    const row = words[at + StampWord.Row];
    let tokenAt = unit.coverage.doneAt;
    let dataAt = 0;
    fromCoverage.push(tokenAt);
    if (memory !== undefined) {
      const { lookup, toResolve, toPort } = memory;
      const misses = at + StampWord.Length < next;
      const creditAt = misses && toPort.creditAt > toResolve.creditAt ? toPort.creditAt : toResolve.creditAt;
      const issue = lookup.issue(tokenAt, creditAt, words[at + StampWord.Lookup]);
      fromCoverage.release(issue);
      if (this.listener) this.log(lookup, issue, true, tokenAt, 0, 0, this.primitiveId, row);
      tokenAt = lookup.doneAt;
      toResolve.push(tokenAt);
      if (misses) dataAt = this.fetch(unit, words, at, next);
    }

    const ableAt = Math.max(resolve.freeAt, tokenAt, dataAt);
    const hazardAt = unit.completionOf(words[at + StampWord.Hazard]);
    if (hazardAt > ableAt) unit.hazardWait += hazardAt - ableAt;
    const issue = resolve.issue(hazardAt > ableAt ? hazardAt : ableAt, 0, words[at + StampWord.Resolve]);
    (memory === undefined ? fromCoverage : memory.toResolve).release(issue);
    unit.completeStamp(resolve.doneAt);
    if (this.listener) this.log(resolve, issue, false, tokenAt, dataAt, hazardAt, this.primitiveId, row);
    return resolve.doneAt;
  };

  /** The port's beats on a stamp's misses. Returns when the last tile that the stamp waits for arrives, else 0. */
  private readonly fetch = (owner: RasterUnit, words: Int32Array, at: number, next: number): number => {
    const unit = this.only ?? owner;
    const memory = unit.memory as MemoryPath;
    const { port } = memory;
    const tokenAt = memory.lookup.doneAt;
    let dataAt = 0;
    let portCycles = 0;
    memory.toPort.push(tokenAt);
    for (let miss = at + StampWord.Length; miss < next; miss += Miss.Stride) {
      const ableAt = port.freeAt > tokenAt ? port.freeAt : tokenAt;
      const victimAt = unit.completionOf(words[miss + Miss.After]);
      if (victimAt > ableAt) unit.evictionWait += victimAt - ableAt;
      const issue = this.transfer(memory, victimAt > tokenAt ? victimAt : tokenAt, words[miss + Miss.Occupancy]);
      if (this.listener) this.log(port, issue, true, tokenAt, 0, victimAt, this.primitiveId, words[at + StampWord.Row]);
      if (words[miss + Miss.Fills] > 0) {
        dataAt = port.doneAt;
        portCycles = ableAt - tokenAt + words[miss + Miss.Occupancy];
      }
    }
    const wait = dataAt - Math.max(unit.resolve.freeAt, tokenAt);
    if (wait > 0) unit.memoryWait += wait;
    if (wait > portCycles) unit.latencyWait += wait - portCycles;
    return dataAt;
  };

  /** A beat on the port. It holds a slot from its issue until the cycle after it completes. */
  private transfer({ port, toPort, slots }: MemoryPath, readyAt: number, occupancy: number): number {
    const issue = port.issue(readyAt, slots.creditAt, occupancy);
    toPort.release(issue);
    slots.push(issue);
    slots.release(port.doneAt);
    this.settle(port.doneAt);
    return issue;
  }

  private bulk(words: Int32Array, start: number): number {
    const readyAt = this.now;
    let at = start + 1;
    let anyTransfers = false;
    for (const { memory } of this.machine.rasterUnits) {
      if (memory === undefined) throw new RangeError('a bulk record needs a machine with a memory system');
      const { lookup, toPort, port } = memory;
      const portCycles = longAt(words, at + BulkWord.Port);
      const transfers = portCycles > 0;
      const issue = lookup.issue(readyAt, transfers ? toPort.creditAt : 0, words[at + BulkWord.Lookup]);
      this.settle(lookup.doneAt);
      if (this.listener) this.log(lookup, issue, transfers, readyAt, 0, 0, -1, -1);
      if (transfers) {
        toPort.push(lookup.doneAt);
        const sent = this.transfer(memory, lookup.doneAt, portCycles);
        if (this.listener) this.log(port, sent, true, lookup.doneAt, 0, 0, -1, -1);
      }
      anyTransfers ||= transfers;
      at += BulkWord.Length;
    }
    if (anyTransfers) this.bulkTransfers++;
    return at;
  }

  /** The pipeline drains between frames: the next frame's first vertex issues when this one's last beat completes. */
  private endFrame(at: number): number {
    this.endPrimitive();
    this.machine.vertex.freeAt = this.frameStart = this.settled;
    for (const fifo of this.machine.fifos) fifo.drain(this.settled);
    return at + 1;
  }

  private endPrimitive(): void {
    if (this.primitiveStart < 0) return;
    this.primitiveLatencies.add(this.primitiveEnd - this.primitiveStart);
    this.settle(this.primitiveEnd);
    this.primitiveStart = -1;
  }

  private settle(cycle: number): void {
    if (cycle > this.settled) this.settled = cycle;
  }

  private log(
    unit: Unit,
    issue: number,
    emits: boolean,
    tokenAt: number,
    dataAt: number,
    readyAt: number,
    primitive: number,
    stamp: number,
  ): void {
    const beat = this.logged;
    beat.unit = unit.index;
    beat.issue = issue;
    beat.occupancy = unit.freeAt - issue;
    beat.emits = emits;
    beat.tokenAt = tokenAt;
    beat.dataAt = Math.max(tokenAt, dataAt);
    beat.readyAt = Math.max(beat.dataAt, readyAt);
    beat.primitive = primitive;
    beat.stamp = stamp;
    this.listener?.beat(beat);
  }
}

function lowestBit(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}
