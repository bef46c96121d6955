import type { PacketSetup } from '../../pipeline/timing/packets.js';

/** Packets go through a ring of this many slots. When it is full, rasterization waits. */
export const SLOTS = 128;

/** Waking a thread is slow, so packets are announced this many at a time. It divides `SLOTS`. */
export const GROUP = 16;

/** The value of `progress` once the thread has failed, which frees a main thread that is waiting for a slot. */
export const FAILED = -1;

/** What the thread is started with. It is then sent the headers of each group, and at last null; it answers with a `Timing`. */
export interface Setup extends PacketSetup {
  readonly ring: Uint8Array;
  /** One shared number: the packets timed so far, modulo 2 × SLOTS. */
  readonly progress: Int32Array;
}

/** The slot of packet number `packet`. */
export function slotOf(ring: Uint8Array, packet: number): Uint8Array {
  const size = ring.length / SLOTS;
  return ring.subarray((packet % SLOTS) * size, ((packet % SLOTS) + 1) * size);
}
