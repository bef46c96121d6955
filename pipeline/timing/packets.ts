/**
 * What the memory system and the clock read of a batch, packed so that another thread can do their work. A packet is
 * the batch's columns, as bytes, and a small header.
 */
import type { Architecture } from '../../model/arch/architecture.js';
import type { CallSite, Closing, RunTraits } from '../../model/commands.js';
import type { Framebuffer } from '../../model/fragment/framebuffer.js';
import type { Target } from '../../model/target.js';
import { CoveredBatch, PrimitiveBatch, ResolvedBatch, SizedBatch, StampBatch } from '../batches.js';
import { MemorySystem } from '../memory/memorySystem.js';
import { summarize, type Timing } from '../stats/timing.js';
import { Timer } from './timer.js';
import type { Column } from './tape.js';
import { stampsFitTiles } from '../memory/lineAccesses.js';

/** Packets leave out fragments, and the requests of the front end. */
export function fitsPackets(arch: Architecture): boolean {
  const { vertex, binning, depth, cache, memory } = arch;
  if (vertex.cacheEntries > 0 || binning.tileSize > 0 || depth.early !== 'off') return false;
  return memory.ideal || (stampsFitTiles(arch) && !vertex.fetch && !cache.compression);
}

export interface PacketHeader {
  readonly vertexBeats: number;
  readonly primitives: number;
  readonly stamps: number;
  readonly isLast: boolean;
  readonly isTimed: boolean;
  readonly isShaded: boolean;
  readonly usesStencil: boolean;
  /** Only where it is not the last packet's. */
  readonly target: Target | undefined;
  /**
   * For each call that starts in the batch, and last for the closing command: its name and position. The name is empty
   * where the previous call goes on.
   */
  readonly calls: readonly (string | number)[];
  /** Without its call and its target. */
  readonly closing: object | undefined;
}

/** Copies bytes to the start of an array. */
export type CopyBytes = (to: Uint8Array, from: Uint8Array) => void;

/** The columns of one batch, and where each goes in a packet. */
class Layout {
  /** The room that a packet needs. */
  readonly bytes: number;
  private readonly columns: {
    readonly bytes: Uint8Array;
    readonly rowBytes: number;
    readonly table: number;
    readonly at: number;
  }[];

  constructor(
    readonly batch: ResolvedBatch,
    private readonly copyBytes: CopyBytes,
  ) {
    const { primitives, sized, stamps, covered, beats } = batch;
    const { flags, occupancy, drain, operations } = primitives.beats;
    // What the clock and the memory system read. The stages have set their prices already.
    const tables: Column[][] = [
      [flags, occupancy, drain, ...(primitives.run.hasShaders ? [operations] : [])],
      [sized.kind, sized.beats.occupancy],
      [
        stamps.primitive,
        stamps.column,
        stamps.row,
        stamps.rasterUnit,
        stamps.beats.flags,
        stamps.beats.fork,
        stamps.beats.occupancy,
        covered.beats.live,
        covered.beats.occupancy,
        beats.access,
        beats.occupancy,
      ],
      beats.shading,
    ];
    let end = 0;
    this.columns = tables.flatMap((columns, table) =>
      columns.map(({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT: rowBytes }) => {
        end += byteLength;
        return { bytes: new Uint8Array(buffer, byteOffset, byteLength), rowBytes, table, at: end - byteLength };
      }),
    );
    this.bytes = end;
  }

  /** Copies the rows that are in use. */
  copy(packet: Uint8Array, { vertexBeats, primitives, stamps, isShaded }: PacketHeader, direction: 'in' | 'out'): void {
    for (const { bytes, rowBytes, table, at } of this.columns) {
      const length = rowBytes * [vertexBeats, primitives, stamps, isShaded ? stamps : 0][table];
      if (length === 0) continue;
      if (direction === 'in') this.copyBytes(packet.subarray(at), bytes.subarray(0, length));
      else this.copyBytes(bytes, packet.subarray(at, at + length));
    }
  }
}

/** Packs the one batch that the resolve stage sends again and again. */
export class Packer {
  private readonly layout: Layout;
  private lastCall: CallSite | undefined = undefined;
  private target: Target | undefined = undefined;
  private startsPrimitiveBatch = true;

  constructor(batch: ResolvedBatch, copyBytes: CopyBytes) {
    this.layout = new Layout(batch, copyBytes);
  }

  get packetBytes(): number {
    return this.layout.bytes;
  }

  pack(packet: Uint8Array): PacketHeader {
    const { batch } = this.layout;
    const { count, isLast, closing } = batch.stamps;
    const { primitives } = batch;
    const calls: (string | number)[] = [];
    for (const call of [
      ...(this.startsPrimitiveBatch ? primitives.beats.calls : []),
      ...(closing && primitives.isTimed ? [closing.call] : []),
    ]) {
      calls.push(call === this.lastCall ? '' : call.name, call.position);
      this.lastCall = call;
    }
    this.startsPrimitiveBatch = isLast;
    const header = {
      vertexBeats: primitives.beats.count,
      primitives: primitives.count,
      stamps: count,
      isLast,
      isTimed: primitives.isTimed,
      isShaded: batch.beats.isShaded,
      usesStencil: batch.beats.usesStencil,
      target: primitives.target === this.target ? undefined : primitives.target,
      calls,
      closing: closing && { ...closing, call: undefined, target: undefined },
    };
    this.target = primitives.target;
    this.layout.copy(packet, header, 'in');
    return header;
  }
}

export interface PacketSetup {
  readonly arch: Architecture;
  /** That of the first batch. */
  readonly target: Target;
  readonly run: RunTraits;
  readonly batchSize: number;
  readonly countsFifos: boolean | undefined;
}

/** Times packets. It cannot put a position into words, so each call's `at` in its result is the bare position. */
export class PacketTimer {
  private readonly layout: Layout;
  private readonly memory: MemorySystem;
  private readonly timer: Timer;
  private lastCall!: CallSite;

  constructor({ arch, target, run, batchSize, countsFifos }: PacketSetup, copyBytes: CopyBytes) {
    const stamps = new StampBatch(
      new SizedBatch(Object.assign(new PrimitiveBatch(target.surface, batchSize), { run })),
      0,
    );
    // Timing never looks at a pixel.
    this.layout = new Layout(
      new ResolvedBatch(new CoveredBatch(stamps), undefined as unknown as Framebuffer),
      copyBytes,
    );
    this.memory = new MemorySystem(arch);
    this.memory.enter(target);
    this.timer = new Timer(arch, { hasShaders: run.hasShaders, countsFifos });
  }

  add(header: PacketHeader, packet: Uint8Array): void {
    const { batch } = this.layout;
    const { stamps, primitives } = batch;
    primitives.beats.count = header.vertexBeats;
    primitives.count = header.primitives;
    stamps.count = header.stamps;
    stamps.isLast = header.isLast;
    primitives.isTimed = header.isTimed;
    if (!header.isShaded) batch.beats.clearShading();
    batch.beats.isShaded = header.isShaded;
    batch.beats.usesStencil = header.usesStencil;
    if (header.target) [primitives.target, primitives.surface] = [header.target, header.target.surface];
    this.layout.copy(packet, header, 'out');

    const { calls } = primitives.beats;
    for (let i = 0; i < header.calls.length; i += 2) {
      const [name, position] = [header.calls[i] as string, header.calls[i + 1] as number];
      if (name !== '') this.lastCall = new BareSite(name, position);
      calls.push(this.lastCall);
    }
    primitives.closing = header.closing && ({ ...header.closing, call: this.lastCall } as Closing);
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
