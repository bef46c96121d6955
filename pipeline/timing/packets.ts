/**
 * What the memory system and the clock read of a batch, packed so that another thread can do their work. A packet is
 * the batch's columns, as bytes, and a small header. This needs an architecture for which `stampsFitTiles` holds, or
 * ideal memory, because fragments are left out.
 */
import type { Architecture } from '../../model/arch/architecture.js';
import type { CallSite, Clear, FrameEnd } from '../../model/commands.js';
import type { Framebuffer } from '../../model/fragment/framebuffer.js';
import type { Surface } from '../../model/surface.js';
import { CoveredBatch, PrimitiveBatch, ResolvedBatch, SizedBatch, StampBatch } from '../batches.js';
import { MemorySystem } from '../memory/memorySystem.js';
import { summarize, type Timing } from '../stats/timing.js';
import { Timer } from './timer.js';

export interface PacketHeader {
  readonly vertexBeats: number;
  readonly primitives: number;
  readonly stamps: number;
  readonly isLast: boolean;
  readonly usesStencil: boolean;
  /**
   * For each call that starts in the batch, and last for the closing command: its name and position. The name is empty
   * where the previous call goes on.
   */
  readonly calls: readonly (string | number)[];
  readonly closing: ((Omit<Clear, 'call'> | Omit<FrameEnd, 'call'>) & { readonly call: undefined }) | undefined;
}

type Column = Uint8Array | Uint16Array | Int32Array;

/** Each column with the number of its rows in use. */
function columnsOf({ covered, beats }: ResolvedBatch): [Column[], number][] {
  const { stamps } = covered;
  const { sized } = stamps;
  const vertex = sized.primitives.beats;
  const walk = [stamps.primitive, stamps.column, stamps.row, stamps.rasterUnit, stamps.beats.flags, stamps.beats.fork];
  const costs = [stamps.beats.occupancy, covered.beats.live, covered.beats.occupancy, beats.access, beats.occupancy];
  return [
    [[vertex.flags, vertex.occupancy, vertex.drain], vertex.count],
    [[sized.kind, sized.beats.occupancy], sized.primitives.count],
    [[...walk, ...costs], stamps.count],
  ];
}

/** Calls `copy` with the bytes in use of each column, and their place in a packet. */
function eachColumn(batch: ResolvedBatch, copy: (bytes: Uint8Array, at: number) => void): void {
  let at = 0;
  for (const [columns, rows] of columnsOf(batch)) {
    for (const column of columns) {
      copy(new Uint8Array(column.buffer, 0, rows * column.BYTES_PER_ELEMENT), at);
      at += column.byteLength;
    }
  }
}

/** The room that the columns of a full batch take. */
export function packetBytes(batch: ResolvedBatch): number {
  return columnsOf(batch).reduce(
    (sum, [columns]) => columns.reduce((bytes, column) => bytes + column.byteLength, sum),
    0,
  );
}

export class Packer {
  private lastCall: CallSite | undefined = undefined;
  private startsPrimitiveBatch = true;

  pack(batch: ResolvedBatch, packet: Uint8Array): PacketHeader {
    const { count, isLast, closing, sized } = batch.covered.stamps;
    const { primitives } = sized;
    eachColumn(batch, (bytes, at) => packet.set(bytes, at));
    const calls: (string | number)[] = [];
    for (const call of [
      ...(this.startsPrimitiveBatch ? primitives.beats.calls : []),
      ...(closing ? [closing.call] : []),
    ]) {
      calls.push(call === this.lastCall ? '' : call.name, call.position);
      this.lastCall = call;
    }
    this.startsPrimitiveBatch = isLast;
    return {
      vertexBeats: primitives.beats.count,
      primitives: primitives.count,
      stamps: count,
      isLast,
      usesStencil: batch.beats.usesStencil,
      calls,
      closing: closing && { ...closing, call: undefined },
    };
  }
}

/** Times packets. It cannot put a position into words, so each call's `at` in its result is the bare position. */
export class PacketTimer {
  private readonly batch: ResolvedBatch;
  private readonly memory: MemorySystem;
  private readonly timer: Timer;
  private lastCall!: CallSite;

  constructor(arch: Architecture, surface: Surface, batchSize: number) {
    const stamps = new StampBatch(new SizedBatch(new PrimitiveBatch(surface, batchSize)), 0);
    // Timing never looks at a pixel.
    this.batch = new ResolvedBatch(new CoveredBatch(stamps), undefined as unknown as Framebuffer);
    this.memory = new MemorySystem(arch, surface);
    this.timer = new Timer(arch);
  }

  add(header: PacketHeader, packet: Uint8Array): void {
    const { batch } = this;
    const { stamps } = batch.covered;
    const { primitives } = stamps.sized;
    primitives.beats.count = header.vertexBeats;
    primitives.count = header.primitives;
    stamps.count = header.stamps;
    stamps.isLast = header.isLast;
    batch.beats.usesStencil = header.usesStencil;
    eachColumn(batch, (bytes, at) => bytes.set(packet.subarray(at, at + bytes.length)));

    const { calls } = primitives.beats;
    for (let i = 0; i < header.calls.length; i += 2) {
      const [name, position] = [header.calls[i] as string, header.calls[i + 1] as number];
      if (name !== '') this.lastCall = new BareSite(name, position);
      calls.push(this.lastCall);
    }
    primitives.closing = header.closing && { ...header.closing, call: this.lastCall };
    this.memory.price(batch);
    this.timer.add(batch);
    if (header.isLast) calls.length = 0;
  }

  timing(): Timing {
    return summarize(this.timer);
  }
}

class BareSite implements CallSite {
  constructor(
    readonly name: string,
    readonly position: number,
  ) {}

  get at(): string {
    return String(this.position);
  }
}
