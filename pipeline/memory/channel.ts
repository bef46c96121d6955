/** One memory: what each request adds to the time of its bytes. It follows from their order, and not from their times. */
import type { Architecture } from '../../model/arch/architecture.js';
import type { MemoryTraffic } from './traffic.js';

export class Channel {
  /** By bank: its open row, and the value of `time` when it was last used. */
  private readonly rows: Float64Array;
  private readonly usedAt: Float64Array;
  /** The cycles for which the bus has been busy. */
  private time = 0;
  private wasWrite: boolean | undefined = undefined;

  constructor(
    private readonly keys: Architecture['memory'],
    private readonly bytesPerCycle: number,
    private readonly traffic: MemoryTraffic,
  ) {
    this.rows = new Float64Array(keys.banks);
    this.usedAt = new Float64Array(keys.banks);
    this.reset();
  }

  /** The bytes that cross the bus for a request. */
  bytesMoved(address: number, bytes: number): number {
    const { banks, burstBytes } = this.keys;
    return banks === 0
      ? bytes
      : (Math.ceil((address + bytes) / burstBytes) - Math.floor(address / burstBytes)) * burstBytes;
  }

  /** Serves a request that moves so many bytes, and returns its extra cycles. */
  serve(address: number, bytes: number, isWrite: boolean): number {
    const { keys } = this;
    let extra = keys.requestCycles + (isWrite ? keys.writeCycles : keys.readCycles);
    if (keys.blockingReads && !isWrite) extra += keys.latency;
    if (this.wasWrite === !isWrite) extra += keys.turnaroundCycles;
    this.wasWrite = isWrite;
    if (keys.banks === 0) return extra;

    const row = Math.floor(address / keys.rowBytes);
    const bank = bankOf(row, keys.banks);
    if (this.rows[bank] === row) this.traffic.rowHits++;
    else {
      this.traffic.rowMisses++;
      this.rows[bank] = row;
      // The bank has had since its last use to open the row.
      extra += Math.max(0, keys.rowMissCycles - (this.time - this.usedAt[bank]));
    }
    this.usedAt[bank] = this.time += extra + bytes / this.bytesPerCycle;
    return extra;
  }

  /** A frame starts with every row closed. */
  reset(): void {
    this.rows.fill(-1);
    this.usedAt.fill((this.time = 0));
    this.wasWrite = undefined;
  }
}

/** The sum of the row's digits in base `banks`, so that rows a power of two apart do not all share a bank. */
function bankOf(row: number, banks: number): number {
  let sum = 0;
  for (let rest = row; rest > 0 && banks > 1; rest = Math.floor(rest / banks)) sum += rest % banks;
  return sum % banks;
}
