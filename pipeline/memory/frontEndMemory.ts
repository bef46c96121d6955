/** Prices what the fetch unit or the binning unit asks of memory. Its data is taken to have banks of its own. */
import type { Architecture } from '../../model/arch/architecture.js';
import type { ResolvedBatch } from '../batches.js';
import { Ports } from './ports.js';
import type { MemoryTraffic } from './traffic.js';

export class FrontEndMemory {
  readonly ports: Ports;
  private cycles = new Int32Array(0);
  private startsBatch = true;

  constructor(
    readonly unit: 'fetch' | 'binning',
    arch: Architecture,
    private readonly traffic: MemoryTraffic,
  ) {
    this.ports = new Ports(arch, traffic, 1);
  }

  /** A primitive batch is priced whole, with the first of its stamp batches. */
  price({ primitives, stamps, beats }: ResolvedBatch): void {
    const { ports, traffic } = this;
    if (this.cycles.length !== primitives.capacity) this.cycles = new Int32Array(primitives.capacity);
    const { beat, address, bytes, isWrite } = primitives.beats.requests[this.unit];
    const read = this.unit === 'fetch' ? 'fetchBytes' : 'binReadBytes';
    for (let row = 0, next = 0; this.startsBatch && row < primitives.beats.count; row++) {
      for (; next < beat.length && beat[next] === row; next++) {
        ports.request(0, address[next], bytes[next], isWrite[next]);
        traffic[isWrite[next] ? 'binWriteBytes' : read] += bytes[next];
      }
      this.cycles[row] = ports.endBeat(0);
    }
    this.startsBatch = stamps.isLast;
    beats.busCycles[this.unit] = this.cycles;
    if (stamps.closing?.kind === 'frameEnd') ports.endFrame();
  }
}
