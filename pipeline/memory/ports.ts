import type { Architecture } from '../../model/arch/architecture.js';
import { Requests } from '../beats.js';
import { busesOf } from '../hardware.js';
import { Channel } from './channel.js';
import type { MemoryTraffic } from './traffic.js';

/** A quotient that is whole on paper, such as 1344 / 44.8, must not round up for the last bit of its divisor. */
const JUST_UNDER_ONE = 1 - 2 ** -50;

class Work {
  bytes = 0;
  extraCycles = 0;
}

/** Prices the requests of some units. Each unit gathers those of a beat, and then asks for that beat's cycles. */
export class Ports {
  /** Whether a beat's cost follows from its bytes alone. */
  readonly isPlain: boolean;
  /** By unit, while it is set: the requests since the owner last emptied it. */
  log: Requests[] | undefined = undefined;
  private readonly shares: number;
  private readonly leastCycles: number;
  // By unit: its beat so far, and how many came before that in the frame.
  private readonly gathered: Work[];
  private readonly beats: Float64Array;
  // By channel, with the work of the frame and the cycles charged for it:
  private readonly channels: Channel[];
  private done: Work[];
  private readonly paid: Float64Array;

  constructor(
    private readonly arch: Architecture,
    private readonly traffic: MemoryTraffic,
    units: number,
  ) {
    const { memory } = arch;
    const channels = memory.shared ? 1 : units;
    this.shares = memory.shared ? 1 : arch.rasterUnits;
    this.leastCycles = busesOf(arch) > 0 ? 0 : 1;
    this.isPlain =
      !memory.blockingReads &&
      memory.banks + memory.requestCycles + memory.readCycles + memory.writeCycles + memory.turnaroundCycles === 0;
    this.gathered = Array.from({ length: units }, () => new Work());
    this.beats = new Float64Array(units);
    this.channels = Array.from(
      { length: channels },
      () => new Channel(memory, memory.bytesPerCycle / this.shares, traffic),
    );
    this.done = this.channels.map(() => new Work());
    this.paid = new Float64Array(channels);
  }

  /** Whether `request` needs to be told where. If not, one call may stand for many requests. */
  get needsAddresses(): boolean {
    return !this.isPlain || this.log !== undefined;
  }

  /** The cycles for so many bytes, if that is a whole number wherever and whenever they are moved. Otherwise 0. */
  wholeCycles(bytes: number): number {
    const cycles = (bytes * this.shares) / this.arch.memory.bytesPerCycle;
    return this.needsAddresses || !Number.isInteger(cycles) ? 0 : cycles;
  }

  keepLog(isWanted: boolean): void {
    this.log = isWanted ? this.gathered.map(() => new Requests()) : undefined;
  }

  request(unit: number, address: number, bytes: number, isWrite: boolean): void {
    const work = this.gathered[unit];
    this.log?.[unit].add(this.beats[unit], address, bytes, isWrite);
    if (this.isPlain) return void (work.bytes += bytes);
    const channel = this.channels[unit % this.channels.length];
    const moved = channel.bytesMoved(address, bytes);
    this.traffic[isWrite ? 'burstWriteBytes' : 'burstReadBytes'] += moved - bytes;
    work.bytes += moved;
    work.extraCycles += channel.serve(address, moved, isWrite);
  }

  /**
   * Ends a beat. What it leaves over of its last cycle goes to the next, so that a bandwidth which does not divide a
   * line is still delivered in full.
   */
  endBeat(unit: number): number {
    const channel = unit % this.channels.length;
    const [work, done] = [this.gathered[unit], this.done[channel]];
    const before = this.paid[channel];
    done.bytes += work.bytes;
    done.extraCycles += work.extraCycles;
    work.bytes = work.extraCycles = 0;
    this.beats[unit]++;
    return Math.max(this.leastCycles, (this.paid[channel] = this.cyclesOf(done)) - before);
  }

  /** Ends a clear, a copy or a flush, which is rounded up on its own. With no bytes it takes no beat. */
  endBulk(unit: number): number {
    const cycles = this.cyclesOf(this.gathered[unit]);
    this.gathered[unit] = new Work();
    if (cycles > 0) this.beats[unit]++;
    return cycles;
  }

  endFrame(): void {
    this.done = this.channels.map(() => new Work());
    this.paid.fill(0);
    this.beats.fill(0);
    for (const channel of this.channels) channel.reset();
  }

  private cyclesOf({ bytes, extraCycles }: Work): number {
    return Math.ceil(((bytes * this.shares) / this.arch.memory.bytesPerCycle + extraCycles) * JUST_UNDER_ONE);
  }
}
